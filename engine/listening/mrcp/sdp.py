"""The SDP offer of a control channel and a sound stream, and the server's answer."""

import re
import secrets
from typing import NamedTuple

from aiosipua import parse_sdp

from engine.listening.mrcp.rtp import CODECS, PACKET_MS, Codec

_CONTROL = "TCP/MRCPv2"


class Answer(NamedTuple):
    """Its hosts are left out, so that no server can have the player's voice sent elsewhere."""

    channel: str
    control_port: int
    sound_port: int
    codec: Codec


def offer(host: str, sound_port: int) -> bytes:
    address = f"IN {'IP6' if ':' in host else 'IP4'} {host}"
    lines = (
        *("v=0", f"o=- {secrets.randbits(31)} 1 {address}", "s=-", f"c={address}", "t=0 0"),
        f"m=application 9 {_CONTROL} 1",  # the side that connects always names port 9
        *("a=setup:active", "a=connection:new", "a=resource:speechrecog", "a=cmid:1"),
        f"m=audio {sound_port} RTP/AVP {' '.join(str(one.payload_type) for one in CODECS)}",
        *(f"a=rtpmap:{one.payload_type} {one.name}/{one.rate_hz}" for one in CODECS),
        *("a=sendonly", f"a=ptime:{PACKET_MS}", "a=mid:1"),
    )
    return "".join(f"{line}\r\n" for line in lines).encode()


def read_answer(text: str) -> Answer:
    try:
        streams = [one for one in parse_sdp(text).media if 0 < one.port < 2**16]  # 0 declines one
    except ValueError as error:
        raise ValueError("its answer is not SDP") from error
    control = next((one for one in streams if one.proto.upper() == _CONTROL.upper()), None)
    channel = "".join(control.attributes.get("channel", [])[:1]).strip() if control else ""
    if not control or not re.fullmatch(r"[!-~]{1,128}@speechrecog", channel):
        raise ValueError("it offers no recogniser")
    for codec in CODECS:
        for stream in streams:
            for one in stream.codecs if stream.media == "audio" else ():
                form = one.encoding_name.upper(), one.clock_rate, one.channels or 1
                if form == (codec.name, codec.rate_hz, 1) and 0 <= one.payload_type < 128:
                    agreed = codec._replace(payload_type=one.payload_type)
                    return Answer(channel, control.port, stream.port, agreed)
    raise ValueError("it takes neither L16 at 16 kHz nor PCMU")
