"""Finding a file of a Python package, through the index that pip is set to use."""

import html
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from urllib.parse import urldefrag, urljoin

from engine.core.children import NO_CONSOLE
from engine.core.downloading import tls_context

PYPI = "https://pypi.org/simple"
_TIMEOUT_S = 30


def indexes() -> list[str]:
    """List pip's own index, if it has one, and then PyPI."""
    own = os.environ.get("PIP_INDEX_URL") or _configured_index()
    return list(dict.fromkeys(one.rstrip("/") for one in (own, PYPI) if one))


def folders_with(package: str, file_name: str) -> Iterator[str]:
    """Yield the address of the file's folder at each index. Raise OSError if none answers."""
    from http.client import HTTPException
    from urllib.request import urlopen

    failures, asked = [], indexes()
    for index in asked:
        try:
            with urlopen(f"{index}/{package}/", timeout=_TIMEOUT_S, context=tls_context()) as reply:
                address, page = reply.url, reply.read().decode(errors="replace")
        except (OSError, ValueError, HTTPException) as error:
            failures.append(error)
            continue
        for link in re.findall(r"""href=["']([^"']+)""", page):
            folder, _, name = urldefrag(urljoin(address, html.unescape(link))).url.rpartition("/")
            if name == file_name:
                yield folder
    if len(failures) == len(asked):  # the last is PyPI's; pip's own address may hold a password
        raise OSError(f"{PYPI}: {failures[-1]}")


def _configured_index() -> str:
    """Only pip knows all of its files. A bundle has no pip, and so gets no answer."""
    command = [sys.executable, "-P", "-m", "pip", "config", "list"]
    try:
        listed = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_TIMEOUT_S,
            creationflags=NO_CONSOLE,
            check=False,
        ).stdout.decode(errors="replace")
    except (OSError, subprocess.TimeoutExpired):
        return ""
    found = dict(re.findall(r"^(\w+)\.index-url='(.*)'", listed, re.MULTILINE))
    return str(found.get("install") or found.get("global", ""))
