"""Downloads as behind a company's proxy, from servers of our own on the loopback address."""

import hashlib
import http.server
import select
import socket
import socketserver
import ssl
import subprocess
import threading
from contextlib import contextmanager

import pytest
from conftest import ROOT, TARGET, needs

CONTENT = b"0,0,1,1\n0,0,1,2\n"


class File(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write(CONTENT)


class Socks5(socketserver.BaseRequestHandler):
    """Notes the port that was asked for, and relays to the test's file server alone."""

    def read(self, count):
        return self.request.recv(count, socket.MSG_WAITALL)

    def handle(self):
        self.read(self.read(2)[1])
        self.request.sendall(b"\5\0")
        address_kind = self.read(4)[3]
        self.read({1: 4, 4: 16}.get(address_kind) or self.read(1)[0])
        self.server.asked.append(int.from_bytes(self.read(2), "big"))
        with socket.create_connection(self.server.target) as target:
            self.request.sendall(b"\5\0\0\1" + bytes(6))
            other = {self.request: target, target: self.request}
            while data := (ready := select.select(list(other), [], [])[0][0]).recv(65536):
                other[ready].sendall(data)


@contextmanager
def serving(server):
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    yield server
    server.shutdown()
    server.server_close()


def certificate(folder, name):
    key = "-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes"
    extensions = "-addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
    command = f"openssl req -x509 -subj /CN={name} {key} {extensions} -keyout {name}.key -out {name}.pem"
    subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder / f"{name}.pem"


@pytest.fixture
def server(tmp_path):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate(tmp_path, "company"), tmp_path / "company.key")
    server = socketserver.TCPServer(("127.0.0.1", 0), File)
    server.socket = context.wrap_socket(server.socket, server_side=True)
    with serving(server):
        yield server


def download(server, folder, **environment):
    url = f"https://127.0.0.1:{server.server_address[1]}/mine.csv"
    command = [TARGET / "release/examples/download", url, hashlib.sha256(CONTENT).hexdigest(), folder]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)


@needs("openssl")
def test_the_systems_certificates_are_trusted_and_no_others(server, tmp_path):
    refused = download(server, tmp_path, SSL_CERT_FILE=certificate(tmp_path, "other"))
    assert refused.returncode == 1 and "UnknownIssuer" in refused.stderr, refused.stderr
    assert not (tmp_path / "mine.csv").exists()
    trusted = download(server, tmp_path, SSL_CERT_FILE=tmp_path / "company.pem")
    assert trusted.returncode == 0, trusted.stderr
    assert (tmp_path / "mine.csv").read_bytes() == CONTENT


@needs("openssl")
@pytest.mark.parametrize(("variable", "scheme"), [("ALL_PROXY", "socks5"), ("https_proxy", "socks5h")])
def test_a_socks_proxy_is_used(server, tmp_path, variable, scheme):
    proxy = socketserver.TCPServer(("127.0.0.1", 0), Socks5)
    proxy.asked, proxy.target = [], server.server_address
    with serving(proxy):
        through = {variable: f"{scheme}://127.0.0.1:{proxy.server_address[1]}"}
        done = download(server, tmp_path, SSL_CERT_FILE=tmp_path / "company.pem", **through)
    assert done.returncode == 0, done.stderr
    assert proxy.asked == [server.server_address[1]] and (tmp_path / "mine.csv").read_bytes() == CONTENT


@pytest.mark.parametrize(
    ("package", "downloads"),
    [
        ("label-view", False),
        ("label-vision", False),
        ("label-data --no-default-features", False),
        ("label-data", True),
        ("label-cli", True),
        ("label-cli --no-default-features", True),
    ],
)
def test_only_what_downloads_builds_an_http_client(package, downloads):
    command = f"cargo tree --locked --edges normal --prefix none --package {package}"
    tree = subprocess.run(command.split(), cwd=ROOT, check=True, capture_output=True, text=True).stdout
    crates = {line.split()[0] for line in tree.splitlines()}
    assert ("ureq" in crates, "rustls" in crates) == (downloads, downloads)
