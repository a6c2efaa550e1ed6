"""The scenarios of `tools/bench.py`.

Each has `run(options)`, which returns its figures. Any further parameters give its size: their
defaults are the benchmark, and tests pass smaller ones.
"""
