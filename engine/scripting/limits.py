"""A script's budgets. Those of work hold for one call into it."""

MOST_MEMORY_BYTES = 32 << 20
MOST_STEPS = 10_000_000  # Lua's instructions
LONGEST_CALL_S = 0.5  # of the processor, since one instruction may be a long library call
MOST_COMMANDS = 4000
MOST_SENT_BYTES = 2 << 20  # in all its commands, or in one query
