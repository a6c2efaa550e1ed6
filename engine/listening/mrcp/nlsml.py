"""NLSML, in which an MRCP server says what it heard."""

from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import fromstring


def heard_in(document: bytes) -> str:
    """Return the words of the best interpretation, which is the first, or raise ValueError."""
    try:
        result = fromstring(document, forbid_dtd=True)
    except (ParseError, ValueError, LookupError) as error:  # the last is an unknown encoding
        raise ValueError("its result is not plain, well-formed XML") from error
    if result.tag.rpartition("}")[2] != "result":
        raise ValueError("its result is not NLSML")
    best = result.find("{*}interpretation")
    if best is None or any(best.find(f".//{{*}}{no}") is not None for no in ("nomatch", "noinput")):
        return ""
    # With no tags in the grammar, the instance is the words too.
    for part in *best.findall("{*}input"), *best.findall("{*}instance"):
        if words := " ".join(part.itertext()).split():
            return " ".join(words)
    return ""
