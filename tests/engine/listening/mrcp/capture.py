"""A server's packets as a capture file, and what tshark makes of that."""

import socket
import struct
import subprocess
from collections import Counter, defaultdict

from tests.support import need_tool
from tools.mrcp.server import HOST

_RAW_IP, _TCP, _UDP = 101, 6, 17
_SEGMENT_BYTES = 30_000
_PUSH_AND_ACK = 0x5018
FAULTS = (
    *("_ws.malformed", "_ws.expert.message", "sip.unrecognized_header", "sdp.invalid"),
    *("mrcpv2.Unknown-Message", "mrcpv2.Unknown-Header", "data.len"),
)
FIELDS = (
    *("sip.Method", "sip.Status-Code", "sdp.version", "rtp.p_type"),
    *("mrcpv2.Method", "mrcpv2.Event", "mrcpv2.status_code"),
)


def _frames(packets):
    sent = Counter()
    for protocol, source, target, data in packets:
        if protocol != "mrcpv2":
            yield _UDP, struct.pack("!4H", source, target, 8 + len(data), 0) + data
            continue
        for start in range(0, len(data), _SEGMENT_BYTES):
            part, numbers = data[start:][:_SEGMENT_BYTES], (sent[source], sent[target])
            flags = _PUSH_AND_ACK, 0xFFFF, 0, 0
            header = struct.pack("!2H2I4H", source, target, *(1 + n for n in numbers), *flags)
            yield _TCP, header + part
            sent[source] += len(part)


def write_pcap(path, packets):
    host = socket.inet_aton(HOST)
    records = [struct.pack("<I2H4I", 0xA1B2C3D4, 2, 4, 0, 0, 2**16, _RAW_IP)]
    for number, (protocol, data) in enumerate(_frames(packets)):
        size = 20 + len(data)
        header = struct.pack("!2B3H2BH4s4s", 0x45, 0, size, number, 0, 64, protocol, 0, host, host)
        records += struct.pack("<4I", 0, 1000 * number, size, size), header, data
    path.write_bytes(b"".join(records))


def dissected(path, packets):
    """Return each field's values. Only the SDP tells tshark which packets are RTP."""
    need_tool("tshark")
    write_pcap(path, packets)
    command = ["tshark", "-n", "-r", path, "-T", "fields", "-Eaggregator=|"]
    # Ports are picked by the system, and may be those that tshark knows another protocol by.
    for protocol, carrier in ("sip", "udp"), ("mrcpv2", "tcp"):
        ports = {one.to_port for one in packets if one.protocol == protocol}
        command += [f"-d{carrier}.port=={port},{protocol}" for port in ports]
    command += [f"-e{name}" for name in FIELDS + FAULTS]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
    found = defaultdict(list)
    for line in done.stdout.splitlines():
        for name, values in zip(FIELDS + FAULTS, line.split("\t"), strict=True):
            # tshark guesses at a traceroute from the port alone.
            found[name] += (one for one in values.split("|") if one and "traceroute" not in one)
    return {name: values for name, values in found.items() if values}
