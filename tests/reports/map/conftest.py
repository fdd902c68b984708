"""A headless Chromium for the tests marked `browser`. Without one they fail; none is skipped."""

import shutil

import pytest

import mcpath
from tests.reports.map.viewer import Viewer

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@pytest.fixture(scope="module")
def browser():
    """The Chromium on the PATH, else the one that `playwright install chromium` fetched."""
    from playwright.sync_api import sync_playwright

    found = next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=OFFLINE)


@pytest.fixture
def view(browser, tmp_path):
    """Opens the map of some routes. Any error in the page or request for more fails the test."""
    file = tmp_path / "map.html"
    errors, requests, pages = [], [], []

    def open_map(network, routes, width=1200, height=760, **settings):
        mcpath.write_map(network, routes, file)
        viewport = {"width": width, "height": height}
        page = browser.new_page(viewport=viewport, offline=True, **settings)
        pages.append(page)
        page.on("pageerror", errors.append)
        page.on("console", lambda message: errors.append(message.text))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(file.as_uri())
        return Viewer(page)

    yield open_map
    for page in pages:
        page.close()
    assert errors == []
    assert set(requests) == {file.as_uri()}
