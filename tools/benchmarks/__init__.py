"""The scenarios of `tools/bench.py`. Each has `run(options)`, which returns its figures."""
