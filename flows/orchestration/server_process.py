"""A Prefect server on loopback. It prints its address, and exits when its standard input closes."""

import asyncio
import gc
import os
import socket
import sys
import threading
from datetime import datetime

from pileline.flows.orchestration.internals import put_used_routes_first, record_task_runs_promptly
from pileline.flows.orchestration.orphans import outlive_parent

migrating = threading.Lock()


def exit_with_parent() -> None:
    outlive_parent()
    # A migration that is cut short would leave Prefect's database unusable.
    with migrating:
        os._exit(0)


async def migrate() -> None:
    from filelock import FileLock
    from prefect.server.database import provide_database_interface
    from prefect.settings import get_current_settings

    home = get_current_settings().home
    home.mkdir(parents=True, exist_ok=True)
    with FileLock(home / "pileline-migration.lock"), migrating:
        await provide_database_interface().create_db()


async def has_automations() -> bool:
    from prefect.server.database import provide_database_interface
    from sqlalchemy import text

    async with provide_database_interface().session_context() as session:
        return await session.scalar(text("select 1 from automation limit 1")) is not None


async def serve(listener: socket.socket, with_ui: bool, announce: int) -> None:
    import uvicorn
    from prefect.server.api import server as api
    from prefect.settings import get_current_settings

    put_used_routes_first()
    await migrate()
    if not with_ui:
        record_task_runs_promptly()
        # The services for automations are slow to start, and without the UI nobody can add one meanwhile.
        get_current_settings().server.services.triggers.enabled &= await has_automations()
    server = uvicorn.Server(uvicorn.Config(api.create_app(ephemeral=not with_ui), log_level="error"))
    serving = asyncio.create_task(server.serve([listener]))
    while not server.started and not serving.done():
        await asyncio.sleep(0.01)
    if server.started:
        gc.freeze()
        gc.enable()
        os.write(announce, f"{os.environ['PREFECT_SERVER_UI_API_URL']}\n".encode())
        if sys.platform == "win32":
            threading.Thread(target=exit_with_parent, daemon=True).start()
    await serving


def main() -> None:
    gc.disable()  # a start allocates much and frees little
    # On Windows a pending read of standard input blocks the loading of libraries, so it starts later.
    if sys.platform != "win32":
        threading.Thread(target=exit_with_parent, daemon=True).start()
    announce = os.dup(1)
    os.dup2(2, 1)
    listener = socket.create_server(("127.0.0.1", int(sys.argv[1])))
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    url = f"http://127.0.0.1:{listener.getsockname()[1]}/api"
    os.environ["PREFECT_SERVER_UI_API_URL"] = os.environ["PREFECT_API_URL"] = url
    if password := os.environ.get("PREFECT_SERVER_API_AUTH_STRING"):
        os.environ["PREFECT_API_AUTH_STRING"] = password
    print(f"{datetime.now():%Y-%m-%d %H:%M:%S} {url}", file=sys.stderr, flush=True)
    asyncio.run(serve(listener, "ui" in sys.argv, announce))


if __name__ == "__main__":
    main()
