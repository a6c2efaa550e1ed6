"""Running mods' Lua scripts, with no way out and within budgets, in a process that can be ended."""
