"""Proving who a player is, and that both ends know the password.

The player signs the host's nonce together with the host's fingerprint, so a host cannot use the
signature to be that player elsewhere. The password goes through SPAKE2, bound to the same
fingerprint: a false host learns only whether one guess was right, and cannot relay the proof.
"""

import datetime
import hashlib
import hmac
import secrets
import unicodedata

from cryptography import x509
from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from spake2 import SPAKE2_A, SPAKE2_B

from netcode.protocol.messages import BEHAVIOUR, Admission, Challenge, Proof
from netcode.protocol.token_bucket import TokenBucket
from netcode.protocol.wire import ProtocolError
from netcode.transport.identity import Identity

_GUESSES, _GUESS_EVERY_S = 5, 10.0
_MOST_GUESSERS = 256


def private_key(identity: Identity) -> Ed25519PrivateKey:
    return Ed25519PrivateKey.from_private_bytes(identity.secret)


def certificate_of(identity: Identity) -> x509.Certificate:
    key = private_key(identity)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "everstreet")])
    first, last = datetime.datetime(2000, 1, 1), datetime.datetime(9999, 1, 1)
    return x509.CertificateBuilder(name, name, key.public_key(), 1, first, last).sign(key, None)


def fingerprint_of(certificate: x509.Certificate) -> bytes:
    key = certificate.public_key().public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo)
    return hashlib.sha256(key).digest()


def _statement(nonce: bytes, fingerprint: bytes) -> bytes:
    return b"everstreet player" + nonce + fingerprint


def _secret(password: str) -> bytes:
    return unicodedata.normalize("NFC", password).encode("utf-8", "surrogatepass")


def _confirmations(pake: SPAKE2_A | SPAKE2_B, theirs: bytes, key: bytes) -> tuple[bytes, bytes]:
    """Return the player's confirmation and the host's."""
    try:
        shared = pake.finish(theirs)
    except Exception:  # noqa: BLE001 - the library raises all sorts, assertions too
        raise ProtocolError("a malformed proof of the password") from None
    return hmac.digest(shared, b"player" + key, "sha256"), hmac.digest(shared, b"host", "sha256")


class Challenger:
    def __init__(self, fingerprint: bytes, password: str) -> None:
        self._fingerprint = fingerprint
        self._pake = SPAKE2_B(_secret(password), idB=fingerprint) if password else None
        self.challenge = Challenge(
            secrets.token_bytes(32), self._pake.start() if self._pake else b""
        )

    def judge(self, proof: Proof) -> Admission | None:
        """Return None for a wrong password. A wrong signature is a `ProtocolError`."""
        statement = _statement(self.challenge.nonce, self._fingerprint)
        try:
            Ed25519PublicKey.from_public_bytes(proof.key).verify(proof.signature, statement)
        except (InvalidSignature, ValueError):
            raise ProtocolError("a signature that is not of its key") from None
        if self._pake is None:
            return Admission(b"")
        players, hosts = _confirmations(self._pake, proof.pake, proof.key)
        return Admission(hosts) if hmac.compare_digest(players, proof.confirmation) else None


def prove(
    challenge: Challenge, fingerprint: bytes, identity: Identity, name: str, password: str
) -> tuple[Proof, Admission]:
    """Return the player's proof, and what a true host will answer."""
    signature = private_key(identity).sign(_statement(challenge.nonce, fingerprint))
    if not challenge.pake:
        return Proof(identity.key, signature, name, b"", b"", BEHAVIOUR), Admission(b"")
    pake = SPAKE2_A(_secret(password), idB=fingerprint)
    ours = pake.start()
    players, hosts = _confirmations(pake, challenge.pake, identity.key)
    return Proof(identity.key, signature, name, ours, players, BEHAVIOUR), Admission(hosts)


class Guesses:
    """This counts wrong passwords by machine. Past a point, new machines share one token bucket."""

    def __init__(self) -> None:
        self._by_machine: dict[str, TokenBucket] = {}

    def are_left(self, machine: str, now_s: float) -> bool:
        return self._token_bucket(machine, now_s).left(now_s) >= 1.0

    def count(self, machine: str, now_s: float) -> None:
        self._token_bucket(machine, now_s).spend(now_s)

    def _token_bucket(self, machine: str, now_s: float) -> TokenBucket:
        known = {key: one for key, one in self._by_machine.items() if one.left(now_s) < _GUESSES}
        self._by_machine = known
        key = machine if machine in known or len(known) < _MOST_GUESSERS else "the rest"
        return known.setdefault(key, TokenBucket(1.0 / _GUESS_EVERY_S, _GUESSES, now_s))
