"""A geocoder on loopback, and a tiny map of streets.

The geocoder is a stand-in that was written from the pages "Search queries" and "Place Output" of Nominatim's API docs.
"""

import json
import os
import ssl
import subprocess
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

HAS_OSRM = any(Path(os.environ.get("RONDO_OSRM", "none")).glob("**/osrm-routed"))


def place(name, lat, lon, rank=30):
    box = [str(value) for value in (lat - 0.001, lat + 0.001, lon - 0.001, lon + 0.001)]
    kind = {"category": "place", "type": "house" if rank == 30 else "town", "place_rank": rank, "importance": 0.1}
    return {
        "place_id": 1,
        "osm_type": "node",
        "osm_id": 1,
        "lat": str(lat),
        "lon": str(lon),
        **kind,
        "display_name": name,
        "boundingbox": box,
    }


PLACES = {
    "Mill Lane 1, 1234 AB Oakham": [
        place("1, Mill Lane, Oakham", 52.10, 5.10),
        place("The Mill, Oakham", 52.1001, 5.10),
    ],
    "Côte & Quay 2, Oakham": [place("2, Côte & Quay, Oakham", 52.11, 5.12)],
    "Church Street 3, Newton": [
        place("3, Church Street, Newton", 52.12, 5.14),
        place("3, Church Street, New Town", 52.57, 5.14),
    ],
    "Lost Road 4, Elmley": [place("Elmley", 52.13, 5.16, rank=16)],
    "Long Street 5, Oakham": [place("Long Street, Oakham", 52.14, 5.18, rank=26)],
    "Depot Way 9, Oakham": [place("9, Depot Way, Oakham", 52.09, 5.11)],
}
ADDRESS_LIST = """ID,Name,Street,Postcode,Town,Email address
exact,Exact,Mill Lane 1,1234 AB,Oakham,a@example.org
signs,Signs,Côte & Quay 2,,Oakham,
twice,Twice,Church Street 3,,Newton,
town,Town,Lost Road 4,,Elmley,
street,Street,Long Street 5,,Oakham,
nowhere,Nowhere,No Street 6,,Oakham,
twin,Twin,Mill Lane 1,1234 AB,Oakham,
"""


class Search(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        query = {name: values[0] for name, values in parse_qs(url.query).items()}
        self.server.requests.append(query | {"at": time.monotonic(), "agent": self.headers["User-Agent"]})
        status, body = 200, json.dumps(PLACES.get(query.get("q"), [])[: int(query.get("limit", 10))])
        if url.path != "/search" or query.get("format") != "jsonv2":
            status, body = 400, json.dumps({"error": {"code": 400, "message": "Nothing to search for."}})
        if "Trouble" in query.get("q", ""):
            status, body = 503, "The query took too long."
        if self.server.faults:
            status, body = self.server.faults.pop(0)
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass


def start_server(test, handler, certificate=None):
    """It notes its `requests`, answers first with its `faults`, and ends with the test.

    Given a path for a certificate, it speaks HTTPS with one that it signs itself and writes there.
    """
    server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
    server.requests, server.faults, server.url = [], [], f"http://127.0.0.1:{server.server_port}"
    if certificate:
        request = "openssl req -x509 -newkey ed25519 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
        key = certificate.with_suffix(".key")
        subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(certificate, key)
        server.socket = context.wrap_socket(server.socket, server_side=True)
        server.url = server.url.replace("http:", "https:")
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    test.addCleanup(server.server_close)
    test.addCleanup(server.shutdown)
    return server


def write_map(path, bridge=0.02):
    """Two streets run east along the equator, 0.002 degrees apart. Only a bridge at this longitude joins them."""
    points = [(0, 0), (0, 0.01), (0, bridge), (0.002, bridge), (0.002, 0.01), (0.002, 0)]
    nodes = "".join(
        f'<node id="{index + 1}" version="1" lat="{lat}" lon="{10 + lon}"/>' for index, (lat, lon) in enumerate(points)
    )
    way = "".join(f'<nd ref="{index + 1}"/>' for index in range(len(points)))
    path.write_text(
        f'<osm version="0.6">{nodes}<way id="1" version="1">{way}<tag k="highway" v="residential"/></way></osm>'
    )
    return path


ACROSS_THE_RIVER = "ID,Latitude,Longitude\nacross,0.002,10\n"
