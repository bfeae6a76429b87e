"""The catalogue, against a server of our own on loopback."""

import hashlib
import io
import socket
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

import fzframework as fz
from fzproblems import catalogue
from tests.support import data

CONTENT = (data.SAMPLES / "oviedo.txt").read_bytes()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        self.send_response(200)
        self.send_header("Content-Length", str(len(self.server.reply) + self.server.withheld))
        self.end_headers()
        self.wfile.write(self.server.reply)

    def log_message(self, *_):
        pass


def packed(content):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        members.writestr("code/data/LA29_F.txt", content)
    return archive.getvalue()


@pytest.fixture(params=[("fuzzy-job-shop", bytes), ("fmk", packed)], ids=["file", "archive"])
def server(request, monkeypatch, tmp_path):
    """Serves a sample, which the catalogue takes for LA29_F."""
    record = catalogue._records()["LA29_F"]
    monkeypatch.setitem(record, "sha256", hashlib.sha256(CONTENT).hexdigest())
    monkeypatch.setitem(record, "set", request.param[0])
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.wrap, server.withheld = [], request.param[1], 0
        server.reply = server.wrap(CONTENT)
        monkeypatch.setenv("FZ_MIRROR", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("FZ_CACHE", str(tmp_path))
        monkeypatch.delenv("FZ_OFFLINE")
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def test_a_file_is_downloaded_once_from_its_pinned_commit(server):
    assert fz.load("LA29_F") == fz.load("LA29_F") == fz.load(data.SAMPLES / "oviedo.txt")
    (path,) = server.requests
    assert len(path.split("/")[3]) == 40


@pytest.mark.parametrize("fault", ["corrupt", "cut off"])
def test_a_bad_reply_is_refused_and_not_kept(server, tmp_path, fault):
    good = server.reply
    server.reply, server.withheld = (
        (server.wrap(CONTENT.replace(b"6", b"5")), 0) if fault == "corrupt" else (good[:-20], 20)
    )
    with pytest.raises(fz.InputError, match="LA29_F could not be downloaded"):
        fz.load("LA29_F")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]
    server.reply, server.withheld = good, 0
    assert fz.load("LA29_F").n_jobs == 4


def test_offline_the_message_says_which_file_to_put_where(monkeypatch, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.delenv("FZ_OFFLINE")
        monkeypatch.setenv("FZ_MIRROR", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        with pytest.raises(fz.InputError, match=r"Get LA29_F.txt from .* put it in .*FZ_DATA"):
            fz.load("LA29_F")
        (tmp_path / "LA29_F.txt").write_bytes(CONTENT)
        monkeypatch.setenv("FZ_DATA", str(tmp_path))
        assert fz.load("LA29_F").n_jobs == 4


def test_the_listing(fz_command):
    assert "CC BY-SA 4.0" in fz_command("instances")[1]
    assert all(word in fz_command("instances", "LA29_F")[1] for word in ("MIT", "200", "GRASP"))
    assert "Did you mean" in fz_command("instances", "LA29F")[2]


def test_offline_nothing_is_asked_for_until_the_set_is_fetched(server, monkeypatch, fz_command):
    record = catalogue._records()["LA29_F"]
    monkeypatch.setattr(catalogue, "_records", lambda: {"LA29_F": record})
    monkeypatch.setenv("FZ_OFFLINE", "1")
    status, _, errors = fz_command("fetch", record["set"])
    assert (status, "FZ_OFFLINE is set" in errors, server.requests) == (2, True, [])
    monkeypatch.setenv("FZ_OFFLINE", "0")
    assert fz_command("fetch", record["set"])[:2] == (0, f"{record['set']}: 1 instance at hand\n")
    monkeypatch.setenv("FZ_OFFLINE", "1")
    assert (fz.load("LA29_F").n_jobs, len(server.requests)) == (4, 1)
