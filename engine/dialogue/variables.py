"""A player's variables, which quests and dialogue share."""

from collections.abc import Mapping

Variables = Mapping[str, str | int | float | bool]
SAID = "said_"  # A host lets dialogue set only the variables whose names begin so.


def are_met(wanted: Variables, variables: Variables) -> bool:
    """True asks only that a variable is set, and false that it is not, as in Lua."""
    return all(
        (variables.get(name, False) is not False) == value
        if isinstance(value, bool)
        else variables.get(name) == value
        for name, value in wanted.items()
    )
