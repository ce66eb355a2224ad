"""The local server. It answers only the page that it printed the address of."""

import asyncio
import json
import logging
import re
import secrets
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

from tornado import httpserver, netutil, web

from eulermotion.api.layout import key_frames_of
from eulermotion.editor.api.talk import playable
from eulermotion.editor.page.document import Answer, Document
from eulermotion.editor.page.exporting import exported
from eulermotion.support.errors import EulerMotionError, InputError

Result = TypeVar("Result")

HOST = "127.0.0.1"
MOST_BYTES = 64_000  # in a message

_USUAL_PORT = 80
_CHUNK = 1 << 20
_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css"}
_ASSET = re.compile(r"|[a-z]+\.(js|css)")
_PICTURE = re.compile(r"(slide/)?(thumbnail|transition)/(\d{1,9})")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; font-src data:; img-src 'self' data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class _Site:
    """What all requests share. One thread does all the editing, and another the exports."""

    def __init__(self, document: Document, port: int) -> None:
        self.document, self.port, self.token = document, port, secrets.token_urlsafe(24)
        self.editing, self.exporting = ThreadPoolExecutor(1), ThreadPoolExecutor(1)
        self.newest_move: object = None
        self.stopping = self.cancelled = False
        self.progress = 0.0  # of the export that is being made

    def answer(self, message: object) -> Answer:
        """A move is a place to be, so one that has been overtaken need not be made."""
        if _is_move(message) and message is not self.newest_move:
            return {"merged": True}
        return self.document.answer(message)

    def go_on(self, done: int, total: int) -> None:
        if self.stopping:
            raise EulerMotionError("the editor was stopped")
        if self.cancelled:
            raise EulerMotionError("The export was cancelled.")
        self.progress = done / total


def is_own_page(port: int, method: str | None, headers: Mapping[str, str]) -> bool:
    """A browser leaves out the usual port, and names the origin of all but a plain GET."""
    hosts = [f"{HOST}:{port}"] + ([HOST] if port == _USUAL_PORT else [])
    origins = [f"http://{host}" for host in hosts] + ([None] if method == "GET" else [])
    return headers.get("Host") in hosts and headers.get("Origin") in origins


def _is_move(message: object) -> bool:
    return isinstance(message, dict) and message.get("do") == "drag"


@web.stream_request_body
class _Handler(web.RequestHandler):
    """Every address, known or not, is behind the same checks."""

    def initialize(self, site: _Site) -> None:
        self.site, self.body = site, bytearray()

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        request, site = self.request, self.site
        token, _, self.path = request.path[1:].partition("/")
        known = secrets.compare_digest(token.encode(errors="replace"), site.token.encode())
        if not known or not is_own_page(site.port, request.method, request.headers):
            raise web.HTTPError(403, reason="Use the address that eulermotion edit printed")

    def data_received(self, chunk: bytes) -> None:
        self.body += chunk[: MOST_BYTES + 1 - len(self.body)]

    def message(self) -> Any:
        if len(self.body) > MOST_BYTES:
            raise web.HTTPError(413, reason=f"A message may have {MOST_BYTES:,} bytes at most")
        try:
            return json.loads(self.body)
        except (ValueError, RecursionError):
            raise InputError("message: not valid JSON") from None

    async def in_turn(self, work: Callable[..., Result], *arguments: Any) -> Result:
        return await asyncio.wrap_future(self.site.editing.submit(work, *arguments))

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        error = kwargs.get("exc_info", (None, None))[1]
        if isinstance(error, EulerMotionError):
            self.set_status(400 if isinstance(error, InputError) else 500)
        self.finish({"error": str(error) if isinstance(error, EulerMotionError) else self._reason})

    def log_exception(self, kind: Any, error: BaseException | None, trace: Any) -> None:
        if not isinstance(error, EulerMotionError | web.HTTPError) and not self.site.stopping:
            logging.getLogger(__name__).error("a request failed", exc_info=error)

    async def get(self) -> None:
        document = self.site.document
        asset = files("eulermotion.editor.page") / "assets" / (self.path or "page.html")
        if _ASSET.fullmatch(self.path) and asset.is_file():
            self.set_header("Content-Type", f"{_TYPES[Path(asset.name).suffix]}; charset=utf-8")
            self.finish(asset.read_bytes())
        elif self.path == "status":  # it waits for no work, so that it can tell of that
            self.finish({"revision": document.revision, "progress": self.site.progress})
        elif asked := _PICTURE.fullmatch(self.path):
            slides, kind, number = asked.groups()
            pictures = await self.in_turn(document.pictures, bool(slides))
            if kind == "thumbnail":
                self.set_header("Content-Type", "image/png")
            make = pictures.thumbnail if kind == "thumbnail" else pictures.transition
            self.finish(await self.in_turn(make, int(number)))
        else:
            raise web.HTTPError(404)

    async def post(self) -> None:
        message, site = self.message(), self.site
        if self.path == "message":
            if _is_move(message):
                site.newest_move = message
            self.finish(await self.in_turn(site.answer, message))
        elif self.path == "export":
            await self.export(message)
        elif self.path == "cancel":
            site.cancelled = True
            self.finish({})
        else:
            raise web.HTTPError(404)

    async def export(self, message: object) -> None:
        site = self.site
        site.cancelled, site.progress = False, 0.0
        layout = await self.in_turn(lambda: site.document.editor.layout)
        with ExitStack() as stack:
            export = exported(playable(key_frames_of(layout)), message, site.go_on)
            path = await asyncio.wrap_future(site.exporting.submit(stack.enter_context, export))
            self.set_header("Content-Type", "application/octet-stream")
            self.set_header("X-Suffix", path.suffix)
            with path.open("rb") as file:
                while chunk := file.read(_CHUNK):
                    self.write(chunk)
                    await self.flush()


@contextmanager
def serving(document: Document, port: int = 0) -> Iterator[str]:
    """The page's address, while the block runs. At its end the edits are saved, or it raises."""
    try:
        sockets = netutil.bind_sockets(port, HOST)
    except OSError as error:
        raise InputError(f"port {port}: cannot listen there: {error.strerror}") from None
    site = _Site(document, sockets[0].getsockname()[1])
    application = web.Application([(".*", _Handler, {"site": site})], log_function=lambda _: None)
    stop: Future[None] = Future()

    async def serve() -> None:
        server = httpserver.HTTPServer(application)
        server.add_sockets(sockets)
        await asyncio.wrap_future(stop)
        server.stop()
        await server.close_all_connections()
        for pool in (site.editing, site.exporting):
            await asyncio.to_thread(pool.shutdown)

    # Signals go to the main thread, where the loop would take Ctrl-C for a fault of one request.
    thread = threading.Thread(target=lambda: asyncio.run(serve()), daemon=True)
    thread.start()
    try:
        yield f"http://{HOST}:{site.port}/{site.token}/"
    finally:
        site.stopping = True
        stop.set_result(None)
        thread.join()
        document.close()
