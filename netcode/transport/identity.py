"""An installation's key pair, and the hosts whose certificates it has pinned."""

import contextlib
import json
import logging
import os
import re
from pathlib import Path
from typing import NamedTuple, Self

_log = logging.getLogger(__name__)


class Identity(NamedTuple):
    """An identity is an Ed25519 key pair, for a player's signature or a host's certificate."""

    secret: bytes
    key: bytes

    @classmethod
    def new(cls) -> Self:
        # A game that stays off the network need not load OpenSSL.
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

        private = Ed25519PrivateKey.generate()
        return cls(private.private_bytes_raw(), private.public_key().public_bytes_raw())

    @classmethod
    def kept_in(cls, path: Path) -> Self:
        """Load an identity, making it on first use. If it cannot be kept, it lasts for this run."""
        if not os.path.lexists(path):
            identity = cls.new()
            try:
                _write(path, f"{identity.secret.hex()} {identity.key.hex()}\n", replace=False)
            except OSError as error:
                _log.warning("%s: %s, so hosts will not know you next time", path, error.strerror)
                return identity
        digits = re.sub(rb"[\s\0]|\A(\xef\xbb\xbf|\xff\xfe|\xfe\xff)", b"", path.read_bytes())
        if not re.fullmatch(rb"[0-9a-fA-F]{128}", digits):
            advice = "Put back a copy, or delete it and be a new player to every host"
            raise RuntimeError(f"{path}: the key is damaged. {advice}.")
        both = bytes.fromhex(digits.decode())
        return cls(both[:32], both[32:])


def _write(path: Path, text: str, *, replace: bool) -> None:
    """Write a file whole or not at all, readable only by the user."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with open(partial, "w", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        if replace or not path.exists():
            partial.replace(path)
    finally:
        with contextlib.suppress(OSError):
            partial.unlink()


class KnownHosts:
    """This keeps the fingerprint that each host had when it was first joined."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._pins: dict[str, str] = {}
        if path and path.is_file():
            try:
                self._pins = dict(json.loads(path.read_bytes()))
            except (ValueError, TypeError) as error:
                advice = "Mend it, or delete it and trust every host anew"
                raise RuntimeError(f"{path}: not a list of hosts ({error}). {advice}.") from None

    def has_changed(self, host: str, fingerprint: bytes) -> bool:
        return self._pins.get(host.casefold(), fingerprint.hex()) != fingerprint.hex()

    def pin(self, host: str, fingerprint: bytes) -> None:
        if self._pins.get(host.casefold()) == fingerprint.hex():
            return
        self._pins[host.casefold()] = fingerprint.hex()
        try:
            if self._path:
                _write(self._path, json.dumps(self._pins, indent=1) + "\n", replace=True)
        except OSError as error:
            _log.warning("%s: %s, so this host is not remembered", self._path, error.strerror)

    def forget(self, host: str) -> None:
        self._pins.pop(host.casefold(), None)
