"""Runs every part of the benchmark. To run one part: `python -m benchmarks.growth`."""

from benchmarks import growth, loading, methods, startup, throughput, tradeoff

if __name__ == "__main__":
    for part in (methods, startup, growth, throughput, loading, tradeoff):
        part.main()
