"""The built-in functions that can be written in CGA itself. A list is a text such as "a;b;c;"."""

LIBRARY_FILE = "built-in functions"
LIBRARY = """
asin(x) = atan2(x, sqrt(1 - x * x))
acos(x) = atan2(sqrt(1 - x * x), x)
atan(x) = atan2(x, 1)
log10(x) = rint(ln(x) / ln(10) * 1e9) / 1e9
bool(x) = x != 0 && x != "" && x != "false" && x != "0"

findFirst(text, part) = find(text, part, 0)
findLast(text, part) = find(text, part, count(text, part) - 1)
getPrefix(text, part) = substring(text, 0, findFirst(text, part))
getSuffix(text, part) =
    case count(text, part) == 0: ""
    else: _after(text, part, findLast(text, part))
replace(text, old, new) =
    case count(text, old) == 0: text
    else: getPrefix(text, old) + new + replace(_after(text, old, findFirst(text, old)), old, new)
_after(text, part, start) = substring(text, start + len(part), len(text))

listSize(list) = count(_ended(list), ";")
listItem(list, k) = substring(list, find(_ended(list), ";", k - 1) + 1, find(_ended(list), ";", k))
listFirst(list) = listItem(list, 0)
listLast(list) = listItem(list, listSize(list) - 1)
listRandom(list) = listItem(list, floor(rand(listSize(list))))
listAdd(list, items) = _ended(list) + _ended(items)
_ended(list) = case findLast(list, ";") == len(list) - 1: list else: list + ";"

colorRGBToHex(red, green, blue) = "#" + _hex(red) + _hex(green) + _hex(blue)
colorHSVToHex(h, s, v) = colorRGBToHex(_tone(h, s, v, 5), _tone(h, s, v, 3), _tone(h, s, v, 1))
colorHexToR(colour) = _channel(colour, 1)
colorHexToG(colour) = _channel(colour, 3)
colorHexToB(colour) = _channel(colour, 5)
_tone(h, s, v, n) = v - v * s * clamp(min((n + 6 * h) % 6, 4 - (n + 6 * h) % 6), 0, 1)
_hex(share) = _digits(rint(255 * clamp(share, 0, 1)))
_digits(byte) = _digit(byte / 16) + _digit(byte % 16)
_digit(n) = substring("0123456789ABCDEF", floor(n), floor(n) + 1)
_channel(colour, k) = (16 * _worth(colour, k) + _worth(colour, k + 1)) / 255
_worth(text, k) = findFirst("0123456789abcdef0123456789ABCDEF", substring(text, k, k + 1)) % 16

geometry_isClosedSurface = geometry.boundaryLength == 0
material_color_rgb = colorRGBToHex(material.color.r, material.color.g, material.color.b)
"""
