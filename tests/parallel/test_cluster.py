"""`--scheduler`, on a real Dask cluster bound to loopback."""

import itertools
import logging
import socket
import sys

import pytest
from distributed import LocalCluster

from mcpath.formats import load
from mcpath.model.errors import WorkerError
from mcpath.parallel import cluster
from mcpath.parallel.ordered_map import ordered_map
from mcpath.planning.batch.run import Batch, batch

COMMAND = "batch --all-pairs --network net.yaml --protect overlap --method jsmoca --format jsonl"
LOOPBACK = {
    "host": "127.0.0.1",
    "protocol": "tcp://",
    "dashboard_address": "127.0.0.1:0",
    "silence_logs": logging.CRITICAL,
}


@pytest.fixture(scope="module")
def two_workers():
    with LocalCluster(n_workers=2, threads_per_worker=2, **LOOPBACK) as running:
        yield running


@pytest.fixture
def dask(two_workers, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 30)  # for a busy machine
    return two_workers


@pytest.fixture
def empty():
    with LocalCluster(n_workers=0, **LOOPBACK) as running:
        yield running


def test_a_cluster_gives_the_same_bytes(cli, samples, dask):
    on_cluster = cli(f"{COMMAND} --scheduler {dask.scheduler_address}", status=None)
    local = cli(COMMAND, status=on_cluster.status)
    assert on_cluster.out == local.out != ""


def test_the_loss_of_every_worker_that_held_the_network_loses_no_result(samples, dask):
    network = load(samples / "net.yaml")
    pairs = list(itertools.combinations(network.nodes, 2)) * 5
    run = Batch(network, pairs, method="shortest", scheduler=dask.scheduler_address)
    results = list(itertools.islice(run, 20))
    before = set(dask.scheduler.workers)
    for nanny in dask.workers.values():  # which starts a new worker in its place
        nanny.process.process._process.kill()
    results += run
    assert before.isdisjoint(dask.scheduler.workers)
    assert results == batch(network, pairs, method="shortest").results


def test_another_release_on_the_cluster_is_refused(cli, samples, dask, monkeypatch):
    monkeypatch.setattr(cluster, "_own_version", lambda: "0.1")
    run = cli(f"{COMMAND} --scheduler {dask.scheduler_address}", status=2)
    assert "mcpath-planner 0.1 is not installed at tcp://127.0.0.1" in run.err


def test_the_loss_of_the_scheduler_is_an_error():
    with LocalCluster(n_workers=1, processes=False, **LOOPBACK) as short_lived:
        results = ordered_map(abs, itertools.count(), scheduler=short_lived.scheduler_address)
        next(results)
    with pytest.raises(WorkerError, match="was lost"):
        list(results)


def test_a_scheduler_without_workers_says_how_to_start_one(cli, samples, empty, monkeypatch):
    monkeypatch.setattr(cluster, "_FIRST_WORKER_SECONDS", 0.1)
    run = cli(f"{COMMAND} --scheduler {empty.scheduler_address}", status=2)
    assert f"dask worker {empty.scheduler_address}" in run.err


def test_an_unreachable_scheduler_is_bad_input(cli, samples, monkeypatch):
    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as closed:  # bound, so that nothing else can be listening on_cluster
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        run = cli(f"{COMMAND} --format json --scheduler {address}", status=2)
    assert f"no Dask scheduler answers at '{address}'" in run.err
    assert not run.out


def test_without_dask_the_error_says_how_to_install_it(cli, samples, dask, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = cli(f"{COMMAND} --scheduler {dask.scheduler_address}", status=2)
    assert 'pip install ".[cluster]"' in run.err
