"""OpenStreetMap's binary format, through libosmium."""

from collections.abc import Iterator
from typing import Any

from game.workshop.survey.readers.common import STREET_KINDS, MapData, is_street
from game.workshop.survey.readers.osm import Ways
from game.workshop.survey.readers.xml import ElementError
from game.workshop.survey.source import MAX_MAP_BYTES, MAX_PBF_BYTES, Source

_DATA_SIZE, _RAW_SIZE = 3, 2  # field numbers in a BlobHeader and in a Blob
_LENGTH_DELIMITED = 2


def is_pbf(start: bytes) -> bool:
    return start[4:15] == b"\x0a\x09OSMHeader"


def _varint(data: memoryview, at: int) -> tuple[int, int]:
    value = 0
    for count, byte in enumerate(data[at : at + 10]):
        value |= (byte & 0x7F) << (7 * count)
        if byte < 0x80:
            return value, at + count + 1
    raise IndexError


def _field(message: memoryview, wanted: int) -> int:
    """Return a whole number from a protocol buffer that has a few fields, or 0."""
    at = 0
    for _ in range(8):
        if at >= len(message):
            break
        key, at = _varint(message, at)
        value, at = _varint(message, at)
        if key & 7 == _LENGTH_DELIMITED:
            at += value
        elif key >> 3 == wanted:
            return value
    return 0


def _unpacked_sizes(data: memoryview) -> Iterator[tuple[int, int]]:
    """Yield after each block how much has been unpacked, and from how much."""
    at = unpacked = 0
    while at < len(data):
        blob = at + 4 + int.from_bytes(data[at : at + 4], "big")
        at = blob + _field(data[at + 4 : blob], _DATA_SIZE)
        if not blob < at <= len(data):
            raise IndexError
        unpacked += _field(data[blob:at], _RAW_SIZE) or at - blob
        yield unpacked, at


def checked_pbf(source: Source) -> Any:
    """Return the file as osmium takes it, once it is known to be within the limits."""
    try:
        import osmium
    except ImportError:
        raise source.error(
            "reading .osm.pbf needs osmium: pip install 'everstreet[maps]'"
        ) from None
    data = b"".join(source.chunks(MAX_PBF_BYTES))
    try:  # libosmium has no limit on the whole, so add up what the blocks say they hold
        for unpacked, packed in _unpacked_sizes(memoryview(data)):
            source.check_size(unpacked, packed, MAX_MAP_BYTES)
    except IndexError:
        raise source.error("is damaged or ends too soon; was it downloaded whole?") from None
    return osmium.io.FileBuffer(data, "pbf")


def read_pbf(source: Source) -> MapData:
    file, ways = checked_pbf(source), Ways(source)
    import osmium

    streets = osmium.filter.TagFilter(*(("highway", kind) for kind in STREET_KINDS))
    try:
        for way in osmium.FileProcessor(file, osmium.osm.WAY).with_filter(streets):
            if way.visible and is_street(way.tags.get("highway"), way.tags.get("area")):
                ways.add_street([node.ref for node in way.nodes])
                for node in way.nodes:
                    if node.location.valid():  # as `osmium add-locations-to-ways` leaves them
                        ways.add_node(node.ref, node.lon, node.lat)
        # Osmium's own filter by id takes gigabytes for ids as far apart as a city's are.
        wanted = set(ways.references)
        for node in osmium.FileProcessor(file, osmium.osm.NODE):
            if node.id in wanted and node.visible and node.location.valid():
                ways.add_node(node.id, node.lon, node.lat)
    except (RuntimeError, ValueError, ElementError) as error:
        raise source.error(f"is damaged: {error}") from None
    return ways.finish()
