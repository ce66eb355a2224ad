"""The editor's server and command, as a client of our own sees them."""

import http.client
import json
import os
import signal
import subprocess
import sys
import threading
import zipfile
from io import BytesIO
from urllib.parse import urlsplit

import psutil
import pytest
from click.testing import CliRunner
from edits import CLUBS, centre, clubs, panels

import eulermotion
from eulermotion.cli import main
from eulermotion.editor.page.document import Document
from eulermotion.editor.page.server import MOST_BYTES, is_own_page, serving

SHOW, FLIP = {"do": "show", "step": 1}, {"do": "flip", "way": "horizontal", "step": 1}
GRAB = {"do": "grab", "kind": "set", "name": "A", "step": 3}


def sent(address, body=None, path="message", **changed):
    """The connection, with the request on its way. A header that is None is left out."""
    url = urlsplit(address)
    headers = {"Host": url.netloc, "Origin": f"http://{url.netloc}"} | changed
    body = body if isinstance(body, bytes | None) else json.dumps(body)
    connection = http.client.HTTPConnection(url.netloc, timeout=120)
    given = {name: value for name, value in headers.items() if value is not None}
    connection.request("GET" if body is None else "POST", url.path + path, body, given)
    return connection


def answer(connection):
    response = connection.getresponse()
    data, kind = response.read(), response.getheader("Content-Type")
    connection.close()
    return response.status, json.loads(data) if "json" in kind else data


def ask(address, body=None, path="message", **headers):
    return answer(sent(address, body, path, **headers))


@pytest.fixture
def address(tmp_path):
    with serving(Document(eulermotion.Editor(clubs()), tmp_path / "out.json")) as address:
        yield address


def test_it_listens_on_the_loopback_address_only(address):
    port = urlsplit(address).port
    sockets = [c for c in psutil.Process().net_connections() if c.laddr.port == port]
    assert [c.laddr.ip for c in sockets] == ["127.0.0.1"]


@pytest.mark.parametrize(
    ("body", "path"),
    [(FLIP, "message"), (FLIP, "cancel")]
    + [(None, path) for path in ("", "status", "thumbnail/1", "slide/transition/1")],
)
def test_a_request_needs_the_token_the_host_and_the_origin(address, tmp_path, body, path):
    assert ask(address[:-3] + "__/", body, path)[0] == 403
    assert ask(address, body, path, Host="other.example")[0] == 403
    assert ask(address, body, path, Origin="http://other.example")[0] == 403
    assert ask(address, body, path, Origin=None)[0] == (200 if body is None else 403)
    assert not list(tmp_path.iterdir())
    assert ask(address, body, path)[0] == 200


def test_only_port_80_may_go_unnamed():
    bare = {"Host": "127.0.0.1", "Origin": "http://127.0.0.1"}
    assert is_own_page(80, "POST", bare) and not is_own_page(8080, "POST", bare)
    assert is_own_page(80, "GET", {"Host": "127.0.0.1"})
    assert is_own_page(80, "GET", {"Host": "127.0.0.1:80"})
    assert not is_own_page(80, "POST", {"Host": "127.0.0.1"})
    assert not is_own_page(80, "POST", bare | {"Origin": "http://127.0.0.1:8080"})


def test_a_bad_message_gets_an_error_and_the_drag_goes_on(address):
    assert ask(address, GRAB)[0] == 200
    for body, status, words in [
        (b"{", 400, "not valid JSON"),
        (b"[" * 50_000, 400, "not valid JSON"),
        (b" " * (MOST_BYTES + 1), 413, "bytes at most"),
        ([1], 400, "expected a mapping"),
        ({"do": "close"}, 400, "unknown action"),
        ({"do": "show", "step": 4}, 400, "from 1 to 3"),
        ({"do": "turn", "step": 1}, 400, '"degrees" is missing'),
        ({"do": "drag", "by": [1, "far"]}, 400, "expected a number"),
        ({"do": "drag", "by": [1, 1e99]}, 400, "expected a number"),
    ]:
        found, said = ask(address, body)
        assert found == status and words in said["error"]
    assert "diagram" in ask(address, {"do": "drag", "by": [1, 0]})[1]


def test_moves_that_arrive_meanwhile_are_merged(tmp_path):
    go_on = threading.Event()

    class Slow(Document):
        def answer(self, raw):
            assert raw != SHOW or go_on.wait(60)
            return super().answer(raw)

    with serving(Slow(eulermotion.Editor(clubs()), tmp_path / "a.json")) as address:
        waiting = []
        for message in [SHOW, GRAB, *({"do": "drag", "by": [k, 0]} for k in range(4))]:
            waiting.append(sent(address, message))
            ask(address, path="editor.css")  # needs no editing, so it shows that that one arrived
        go_on.set()
        answers = [answer(connection)[1] for connection in waiting[2:]]
    assert ["merged" in each for each in answers] == [True, True, True, False]


def test_an_export_is_a_download_and_writes_nothing(address, tmp_path):
    assert ask(address, {"format": ".pdf"}, "export")[1].startswith(b"%PDF")
    archive = ask(address, {"format": ".svg", "each": True}, "export")[1]
    assert sorted(zipfile.ZipFile(BytesIO(archive)).namelist()) == [
        f"step-00{k}.svg" for k in "123"
    ]
    for bad in ({"format": "a.svg"}, {"format": ".svg", "options": {"path": "a"}}):
        assert ask(address, bad, "export")[0] == 400
    assert not list(tmp_path.iterdir())


def test_an_edit_that_cannot_be_saved_is_kept_and_saved_later(tmp_path):
    path = tmp_path / "gone" / "out.json"
    with serving(Document(eulermotion.Editor(clubs()), path)) as address:
        state = ask(address, FLIP)[1]
        assert "cannot be written" in state["trouble"] and not state["saved"]
        path.parent.mkdir()
    assert panels(eulermotion.read(path)) != panels(clubs())


@pytest.mark.skipif(os.name == "nt", reason="sends a signal")
def test_ctrl_c_saves_a_drag_that_was_never_dropped(tmp_path):
    clubs().save(source := tmp_path / "clubs.json")
    before = source.read_bytes()
    (tmp_path / "clubs.edited.json").write_text("earlier work")
    command = [sys.executable, "-m", "eulermotion", "edit", "clubs.json", "--no-browser"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            address = process.stdout.readline().strip()
            ask(address, GRAB)
            ask(address, {"do": "drag", "by": [0, 4]})
        finally:
            process.send_signal(signal.SIGINT)
        assert "Saved clubs.edited-2.json" in process.stdout.read()
    assert process.returncode == 0 and source.read_bytes() == before
    assert (tmp_path / "clubs.edited.json").read_text() == "earlier work"
    new = panels(eulermotion.read(tmp_path / "clubs.edited-2.json"))[-1]
    assert centre(new, "A") - centre(panels(clubs())[-1], "A") == pytest.approx((0, 4), abs=0.2)


@pytest.mark.parametrize(("output", "words"), [("a.json", "replace an input"), ("a.gif", ".json")])
def test_edits_go_only_to_a_layout_file(tmp_path, output, words):
    (tmp_path / "a.json").write_text(json.dumps({"steps": CLUBS}))
    result = CliRunner().invoke(
        main, ["edit", str(tmp_path / "a.json"), "-o", str(tmp_path / output)]
    )
    assert result.exit_code == 2 and words in result.stderr
