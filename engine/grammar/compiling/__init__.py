"""The parts of the compiler."""
