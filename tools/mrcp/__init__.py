"""An MRCP server on loopback, for the tests and the benchmarks."""
