"""The measurements in docs/performance.md. `python -m benchmarks` prints them."""
