"""`catlib fetch`, against a server of the test's own on loopback."""

import contextlib
import gzip
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from catlib.errors import InputError, RunError
from catlib.fetch import _addresses, fetch
from catlib.io.tracks import read_tracks
from tests.support.runs import catlib

DECK = b"AL, 05, 2030090100,   , BEST, 0,  94N,  975W, 50, 990, TS\n"
TABLE = b"SID,SEASON,ISO_TIME,LAT,LON,USA_WIND\n" + b"X,2030,2030-09-01 00:00,9,-97,50\n" * 20_000


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        reply = self.server.files.get(self.path[1:], 404)
        with contextlib.suppress(ConnectionError):
            if callable(reply):
                reply(self)
            elif isinstance(reply, int):
                self.send_error(reply)
            else:
                self.start(len(reply), reply)

    def start(self, length, body, **headers):
        self.send_response(200)
        for name, value in {"Content-Length": length, **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def trickle(self):
        self.start(10**6, DECK)
        while not self.server.over.wait(0.02):
            self.wfile.write(b" ")

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def files(monkeypatch):
    """What the server holds. Every test here has it, so none can reach an agency."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.over = {}, threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        monkeypatch.setenv("CATLIB_FETCH_URL", f"http://127.0.0.1:{server.server_port}/")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server.files
        server.over.set()
        server.shutdown()


def test_the_command_prints_a_path_that_reads_as_tracks(files, tmp_path):
    files["bal052030.dat"] = DECK
    done = catlib("fetch", "AL052030", "--to", "new/folder", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (0, f"{tmp_path / 'new/folder/bal052030.dat'}\n")
    assert read_tracks(done.stdout.strip()).storm_id.tolist() == ["AL052030"]


@pytest.mark.parametrize("packed", [False, True])
def test_a_basin_arrives_whole(files, tmp_path, packed):
    body, encoding = (gzip.compress(TABLE), "gzip") if packed else (TABLE, "identity")
    name, seen = "ibtracs.WP.list.v04r01.csv", []
    files[name] = lambda reply: reply.start(len(body), body, **{"Content-Encoding": encoding})
    path = fetch("wp", tmp_path, progress=lambda *step: seen.append(step))
    assert list(tmp_path.iterdir()) == [path] == [tmp_path / name]
    assert path.read_bytes() == TABLE
    assert packed or (seen == sorted(seen) and seen[-1][1] == len(TABLE))


def test_a_past_storm_comes_from_the_archive(files, tmp_path):
    files["bal052030.dat.gz"] = gzip.compress(DECK)
    assert read_tracks(fetch("al052030", tmp_path)).n_storms == 1


def test_an_earlier_download_is_kept_when_it_differs(files, tmp_path):
    for deck in (DECK, DECK, DECK * 2):
        files["bal052030.dat"] = deck
        path = fetch("al052030", tmp_path)
    assert path.read_bytes() == DECK * 2
    assert sorted(file.read_bytes() for file in tmp_path.iterdir()) == [DECK, DECK * 2]


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        (503, "HTTP 503"),
        (b"<html>Sign in</html>", "not a track file"),
        (b"", "not a track file"),
        (gzip.compress(DECK)[:-5], "cut short"),
        (lambda reply: reply.start(1000, DECK), "cut short"),
        (lambda reply: reply.server.over.wait(), "no answer in time"),
        (Handler.trickle, "time"),
    ],
    ids=range(7),
)
def test_a_failure_leaves_the_folder_as_it_was(files, tmp_path, reply, reason):
    files["bwp052030.dat"] = reply
    (earlier := tmp_path / "bwp052030.dat").write_text("earlier")
    with pytest.raises(RunError, match=rf"(?s)by hand.*bwp052030\.dat \(.*{reason}"):
        fetch("wp052030", tmp_path, timeout_s=0.5 if "time" in reason else 60)
    assert (list(tmp_path.iterdir()), earlier.read_text()) == ([earlier], "earlier")


def test_offline_it_says_what_to_download(tmp_path, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("CATLIB_FETCH_URL", base := f"http://127.0.0.1:{deaf.getsockname()[1]}")
        done = catlib("fetch", "NA", "--timeout", "5", cwd=tmp_path)
    assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (1, "", [])
    assert "by hand" in done.stderr and f"{base}/ibtracs.NA.list.v04r01.csv" in done.stderr


@pytest.mark.parametrize(
    ("name", "message"),
    [("Melissa", "such as al132025"), ("../al052030", "Give a basin"), ("al992030", "name right")],
)
def test_a_wrong_name_is_an_input_error(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        fetch(name, tmp_path)


def test_each_storm_is_sought_where_its_agency_keeps_it(monkeypatch):
    monkeypatch.delenv("CATLIB_FETCH_URL")  # The addresses are only spelt here, not called.
    live, archived, _ = _addresses("al132025")
    assert live.endswith("/atcf/btk/bal132025.dat")
    assert archived.endswith("/atcf/archive/2025/bal132025.dat.gz")
    assert [address[-31:] for address in _addresses("sh042026")] == [
        "/bdecks_open/2026/bsh042026.dat"
    ]
