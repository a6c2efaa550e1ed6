"""Streaming through XML, with no entities and nothing fetched from elsewhere."""

from collections.abc import Callable, Mapping
from typing import Generic, Protocol, TypeVar
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from game.workshop.survey.source import MIB, Source

Attributes = Mapping[str, str]
Result = TypeVar("Result", covariant=True)

_MAX_DEPTH = 64
_MAX_ELEMENT_LETTERS = 8 * MIB


class ElementError(Exception):
    """Something is wrong with the element that is being read. The parser adds its place."""


class Format(Protocol[Result]):
    def start(self, tag: str, attributes: Attributes) -> None: ...
    def end(self, tag: str, text: str) -> None: ...
    def finish(self) -> Result: ...


def number(text: str | None, what: str) -> float:
    if text is None:
        raise ElementError(f"{what} is missing")
    try:
        if abs(value := float(text)) < 1e15:
            return value
    except ValueError:
        pass
    raise ElementError(f"{what} should be a number, not '{text:.40}'")


class _Handler(ContentHandler, Generic[Result]):
    format: Format[Result]

    def __init__(
        self, source: Source, formats: Mapping[str, Callable[[Source], Format[Result]]]
    ) -> None:
        super().__init__()
        self._source, self._formats = source, formats
        self._depth = 0
        self._text: list[str] = []
        self.letters_since_tag = 0

    def startElement(self, name: str, attrs: AttributesImpl) -> None:  # noqa: N802 - SAX's name
        tag = name.rpartition(":")[2]
        if self._depth == 0:
            if tag not in self._formats:
                known = " or ".join(f"<{one}>" for one in self._formats)
                raise ElementError(f"not a map: it starts with <{tag:.40}>, not {known}")
            self.format = self._formats[tag](self._source)
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise ElementError(f"elements are nested more than {_MAX_DEPTH} deep")
        self._text.clear()
        self.letters_since_tag = 0
        self.format.start(tag, attrs)  # type: ignore[arg-type]  # a mapping in all but name

    def characters(self, content: str) -> None:
        self._text.append(content)

    def endElement(self, name: str) -> None:  # noqa: N802 - SAX's name
        self._depth -= 1
        self.format.end(name.rpartition(":")[2], "".join(self._text))
        self._text.clear()


def read_xml(source: Source, formats: Mapping[str, Callable[[Source], Format[Result]]]) -> Result:
    parser, handler = DefusedExpatParser(), _Handler(source, formats)
    parser.setContentHandler(handler)
    skipped_lines, has_begun = 0, False
    try:
        for text in source.texts():
            # Pasted text often starts with a blank line, which XML does not allow.
            fed = text if has_begun else text.lstrip("\ufeff \t\r\n")
            skipped_lines += text.count("\n", 0, len(text) - len(fed))
            has_begun = True
            handler.letters_since_tag += len(fed)
            if handler.letters_since_tag > _MAX_ELEMENT_LETTERS:
                raise ElementError(f"an element is larger than {_MAX_ELEMENT_LETTERS // MIB} MiB")
            parser.feed(fed)
        parser.close()
    except (SAXParseException, DefusedXmlException, ElementError) as error:
        cause = str(error)
        if isinstance(error, SAXParseException):
            cause = f"not valid XML: {error.getMessage()}"
            if error.getMessage() in ("no element found", "unclosed token"):
                cause = "ends too soon; was it downloaded whole?"
        elif isinstance(error, DefusedXmlException):
            cause = "declares an entity or refers to another file, which a map has no need of"
        line, column = parser.getLineNumber() or 1, parser.getColumnNumber() or 0
        raise source.error(cause, f"{line + skipped_lines}:{column + 1}") from None
    return handler.format.finish()
