"""A script's words, as they travel."""

from typing import Annotated

from msgspec import Meta

from netcode.protocol.values import Line, Name, Record

MOST_FIELDS = 8


class Field(Record, frozen=True):
    name: Name
    value: Line
    is_wording: bool = False  # so it is translated too
    kind: Line = ""  # of place, if this is its label, for which a language has its own


class Text(Record, frozen=True):
    """Each player translates the wording, and then puts the fields in for each `{name}`."""

    wording: Line = ""
    fields: Annotated[tuple[Field, ...], Meta(max_length=MOST_FIELDS)] = ()
