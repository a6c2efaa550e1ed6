"""The speech libraries. Each of these modules is only ever loaded in a process of its own."""
