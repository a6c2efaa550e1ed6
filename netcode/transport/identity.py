"""An installation's key pair, and the hosts whose certificates it has pinned."""

import json
import logging
import os
import re
from pathlib import Path
from typing import NamedTuple, Self

from engine.core.user_files import locked, write_private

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
                with locked(path):
                    if not path.exists():  # another game may have been quicker
                        text = f"{identity.secret.hex()} {identity.key.hex()}\n"
                        write_private(path, text.encode())
            except OSError as error:
                _log.warning("%s: %s, so hosts will not know you next time", path, error.strerror)
                return identity
        digits = re.sub(rb"[\s\0]|\A(\xef\xbb\xbf|\xff\xfe|\xfe\xff)", b"", path.read_bytes())
        if not re.fullmatch(rb"[0-9a-fA-F]{128}", digits):
            advice = "Put back a copy, or delete it and be a new player to every host"
            raise RuntimeError(f"{path}: the key is damaged. {advice}.")
        both = bytes.fromhex(digits.decode())
        return cls(both[:32], both[32:])


def _read_pins(path: Path) -> dict[str, str]:
    try:
        pins = dict(json.loads(path.read_bytes())) if path.is_file() else {}
        return {host.casefold(): fingerprint.lower() for host, fingerprint in pins.items()}
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        advice = "Mend it, or delete it and trust every host anew"
        raise RuntimeError(f"{path}: not a list of hosts ({error}). {advice}.") from None


class KnownHosts:
    """This keeps the fingerprint that each host had when it was first joined."""

    def __init__(self, path: Path | None) -> None:
        self._path, self._pins = path, _read_pins(path) if path else {}

    def has_changed(self, host: str, fingerprint: bytes) -> bool:
        return self._pins.get(host.casefold(), fingerprint.hex()) != fingerprint.hex()

    def pin(self, host: str, fingerprint: bytes) -> None:
        pin = {host.casefold(): fingerprint.hex()}
        is_new = not pin.items() <= self._pins.items()
        self._pins |= pin
        if is_new and (path := self._path):
            try:
                with locked(path):  # and read again, since another game may have added to it
                    text = json.dumps(_read_pins(path) | pin, indent=1)
                    write_private(path, f"{text}\n".encode())
            except (OSError, RuntimeError) as error:
                _log.warning("this host is not remembered: %s", error)

    def forget(self, host: str) -> None:
        self._pins.pop(host.casefold(), None)
