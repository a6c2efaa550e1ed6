"""A server of files on loopback, which knows ranges."""

import contextlib
import hashlib
import http.server
import threading

from engine.core.downloading import RemoteFile


def remote_file(name, data):
    return RemoteFile(name, len(data), hashlib.sha256(data).hexdigest())


class _Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        if (data := self.server.files.get(self.path[1:])) is None:
            self.send_error(404)
            return
        asked = self.headers.get("Range", "bytes=0-") if self.server.has_ranges else "bytes=0-"
        start = int(asked.removeprefix("bytes=").removesuffix("-"))
        self.server.starts.append(start)
        self.send_response(206 if start else 200)
        self.end_headers()
        with contextlib.suppress(OSError):
            self.wfile.write(data[start:])


@contextlib.contextmanager
def serving(files):
    with http.server.HTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.files, server.starts, server.has_ranges = dict(files), [], True
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            server.shutdown()
