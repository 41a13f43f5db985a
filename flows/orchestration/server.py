"""The Prefect server of a run: the user's, or else a real one on loopback that ends with this process.

Prefect's temporary server loses task runs, outlives a killed parent and fires no schedules.
"""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from pileline.catalogue import say
from pileline.flows.orchestration.home import prefect_home, server_log
from pileline.flows.orchestration.orphans import outliving_process, report_orphans
from pileline.flows.orchestration.proxies import NO_PROXY, proxies_for
from pileline.warehouse.errors import PilelineError

SERVER_SETTINGS = NO_PROXY | {
    "PREFECT_SERVER_API_BASE_PATH": "/api",
    "PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "WARNING",
    "PYTHONIOENCODING": "utf-8",
    "PREFECT_SERVER_REGISTER_BLOCKS_ON_START": "false",
    "PREFECT_SERVER_MEMOIZE_BLOCK_AUTO_REGISTRATION": "false",
    "PREFECT_SERVER_DATABASE_MIGRATE_ON_START": "false",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_READ_BATCH_SIZE": "100",
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "100",
    # Prefect cuts this to whole seconds, and at 0 the idle server spins on a core.
    "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
}
# A longer log is set aside when a server starts, in place of the one before.
MOST_LOG_BYTES = 5_000_000
ALL_IS_WELL = b"done"


class OwnServer:
    """Starts at once; `url` waits until it answers."""

    def __init__(self, port: int, with_ui: bool) -> None:
        self._url = ""
        self.log = server_log()
        self.log.parent.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):  # there is none yet, or another server holds it
            if self.log.stat().st_size > MOST_LOG_BYTES:
                self.log.replace(self.log.with_suffix(".old.log"))
        with self.log.open("ab") as log:
            self._log_start = log.tell()
            settings = SERVER_SETTINGS | _ui_folder()
            self.process = outliving_process(
                "server_process", str(port), *["ui"] * with_ui, env=settings, stdout=subprocess.PIPE, stderr=log
            )

    @property
    def url(self) -> str:
        if not self._url and self.process.stdout:
            self._url = self.process.stdout.readline().decode().strip()
        if not self._url:
            self.stop()
            logged = self.log.read_bytes()[self._log_start :].decode(errors="replace").strip().splitlines()
            reason = logged[-1] if logged else say("prefect.no_message")
            raise PilelineError(say("prefect.not_started", reason=reason, log=self.log))
        return self._url

    def stop(self) -> None:
        _dismiss(self.process)


def _ui_folder() -> dict[str, str]:
    """Prefect copies its UI before it serves it, by default into its own package, which may be read-only."""
    names = "PREFECT_SERVER_UI_STATIC_DIRECTORY", "PREFECT_UI_STATIC_DIRECTORY"
    return {} if any(map(os.environ.get, names)) else {names[0]: str(prefect_home() / "pileline-ui")}


def _dismiss(process: "subprocess.Popen[bytes]") -> None:
    if process.returncode is None:
        try:
            process.communicate(ALL_IS_WELL, timeout=60)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _may_have_a_server() -> bool:
    """Whether Prefect's settings may name one, as far as can be told without its slow import."""
    if "prefect" in sys.modules or os.environ.get("PREFECT_API_URL"):
        return True
    profiles = Path(os.environ.get("PREFECT_PROFILES_PATH", prefect_home() / "profiles.toml"))
    return any(
        path.is_file() and re.search(rb"(?i)api[\W_]+url|\[(tool\.)?prefect|^\[api", path.read_bytes(), re.M)
        for path in (profiles, Path(".env"), Path("prefect.toml"), Path("pyproject.toml"))
    )


def _users_server() -> str | None:
    if not _may_have_a_server():
        return None
    from prefect.settings import get_current_settings

    return get_current_settings().api.url


@contextmanager
def own_server_if_needed(port: int = 0, with_ui: bool = False) -> Iterator[OwnServer | None]:
    """None where the user has a server. Ours is still starting when it is given, so the caller can do other work."""
    if _users_server():
        yield None
        return
    server = OwnServer(port, with_ui)
    try:
        yield server
    finally:
        server.stop()


@contextmanager
def connected_to(own_server: OwnServer | None) -> Iterator[None]:
    """Points Prefect at our server, or else at the user's, once it answers."""
    from prefect.settings import PREFECT_API_AUTH_STRING, PREFECT_API_URL, get_current_settings, temporary_settings

    from pileline.flows.orchestration.watch import require_server, send_records

    settings = get_current_settings()
    url = own_server.url if own_server else str(settings.api.url)
    with ExitStack() as stack:
        stack.enter_context(proxies_for(url))
        if own_server:
            pointed: dict[Any, Any] = {PREFECT_API_URL: url}
            if password := settings.server.api.auth_string:
                pointed[PREFECT_API_AUTH_STRING] = password.get_secret_value()
            stack.enter_context(temporary_settings(pointed))
        else:
            require_server(url)
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            stack.callback(_dismiss, outliving_process("orphans", env={"PREFECT_API_URL": url}, **quiet))
        stack.callback(send_records)
        report_orphans()
        yield
