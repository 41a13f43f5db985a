"""The workbench's server: it admits a request, hands it to a page, and words whatever goes wrong."""

import html
import logging
import secrets
import socket
import sys
import webbrowser
from collections.abc import Awaitable, Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from typing import Any

import uvicorn
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import PlainTextResponse, Response
from starlette.exceptions import HTTPException

from pileline.app.desk import FileNotOfferedError
from pileline.app.guard import LOOPBACK, Guard, safe_headers
from pileline.app.pages import history, home, issue, line, pier, project, sql, trial
from pileline.app.visit import Workbench, visit_of
from pileline.catalogue import say
from pileline.warehouse.errors import PilelineError, UsageError
from pileline.warehouse.file_faults import fault_of

MOST_LINES = 40
# Where the environment names a collector, FastAPI would send it each address, and with that the key.
NO_TELEMETRY: Any = {"auto_configure": False, "tracing": False, "metrics": False, "logs": False}


def application(bench: Workbench) -> FastAPI:
    app = FastAPI(openapi_url=None, docs_url=None, redoc_url=None, telemetry=NO_TELEMETRY)
    app.state.bench = bench
    app.include_router(home.router, prefix=f"/{bench.guard.key}")
    for page in (project, line, pier, trial, history, sql, issue):
        app.include_router(page.router, prefix=f"/{bench.guard.key}/{{desk}}")

    @app.middleware("http")
    async def admit(request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
        request.state.nonce = secrets.token_urlsafe(16)
        response: Response
        if not bench.guard.admits(request.scope["path"], request.headers):
            refusal = say("workbench.refused")
            response = PlainTextResponse(f"{refusal.zh}\n{refusal.en}", 403)
        else:
            try:
                response = await answer(request)
            except Exception as error:
                response = _explained(request, error)
        for name, value in safe_headers(request.state.nonce).items():
            response.headers.setdefault(name, value)
        return response

    for kind in (HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _explained)
    return app


def _explained(request: Request, error: Exception) -> Response:
    visit = visit_of(request)
    if isinstance(error, HTTPException | RequestValidationError | FileNotOfferedError):
        return visit.tell(say("workbench.no_such_page"), status=404)
    if isinstance(error, PilelineError):
        return visit.tell(*str(error).splitlines()[:MOST_LINES], status=400)
    if isinstance(error, OSError):
        return visit.tell(fault_of(error), status=400)
    logging.getLogger(__name__).error("%s", say("workbench.crashed"), exc_info=error)
    return visit.tell(say("workbench.crashed"), status=500)


def serve(project: Path | None, port: int, browser: bool) -> None:
    """Until Ctrl-C."""
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError:
        raise UsageError(say("workbench.port_taken", port=port)) from None
    bench = Workbench(Guard(listener.getsockname()[1]))
    if language := bench.preferences.language:
        bench.speak(language)
    config = uvicorn.Config(
        application(bench), log_level="error", ws="none", proxy_headers=False, timeout_graceful_shutdown=2
    )
    with listener, TemporaryDirectory(prefix="pileline-") as private, suppress(KeyboardInterrupt):
        address = bench.guard.address + (f"{bench.open(project).id}/project" if project else "")
        print(address, flush=True)
        print(say("workbench.serving"), file=sys.stderr)
        if browser:
            Thread(target=webbrowser.open, args=[_way_in(address, Path(private))], daemon=True).start()
        try:
            uvicorn.Server(config).run([listener])
        finally:
            bench.close()


def _way_in(address: str, private: Path) -> str:
    """Except on Windows, every user can read a browser's command line, so the key goes through a private file."""
    if sys.platform == "win32":
        return address
    page = private / "workbench.html"
    page.write_text(f'<meta http-equiv="refresh" content="0; url={html.escape(address)}">', encoding="utf-8")
    return page.as_uri()
