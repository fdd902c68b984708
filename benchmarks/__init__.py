"""The measurements in docs/research/performance.md. `python -m benchmarks` prints them."""
