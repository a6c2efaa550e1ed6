"""STUN and TURN servers, of which there are none unless the user names them."""

import argparse
import re
from urllib.parse import unquote

_SERVER = re.compile(
    r"(stun|turns?):(?:([^:@\s]+):([^@\s]+)@)?([\w.-]+(?::\d{1,5})?(?:\?transport=(?:udp|tcp))?)"
)


def ice_server(text: str) -> dict[str, str]:
    """Parse `--ice-server` into the form that both the browser and aiortc take."""
    found = _SERVER.fullmatch(text.strip())
    if not found or (found[1] == "stun") == bool(found[2]):
        forms = "stun:HOST[:PORT] or turn:USER:PASSWORD@HOST[:PORT]"
        raise argparse.ArgumentTypeError(f"a server is written as {forms}")  # it may hold a secret
    login = {"username": unquote(found[2]), "credential": unquote(found[3])} if found[2] else {}
    return {"urls": f"{found[1]}:{found[4]}", **login}
