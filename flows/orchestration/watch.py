"""Asks the Prefect server how things stand, without waiting minutes for one that is gone."""

import asyncio
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import copy_context
from typing import Any
from uuid import UUID

import httpx
from prefect.client.orchestration import SyncPrefectClient, get_client
from prefect.context import SettingsContext, get_settings_context
from prefect.events.worker import EventsWorker
from prefect.settings import PREFECT_CLIENT_MAX_RETRIES, temporary_settings

from pileline.catalogue import say
from pileline.flows.orchestration.internals import drop_unsent_records
from pileline.warehouse.errors import PilelineError

ANSWER_TIMEOUT_S = 15
ASK_EVERY_S = 1
SENDING_TIMEOUT_S = 15


@contextmanager
def impatient_client() -> Iterator[SyncPrefectClient]:
    """Prefect's usual client tries each request for a minute or more."""
    with _without_retries(), get_client({"timeout": ANSWER_TIMEOUT_S}, sync_client=True) as client:
        yield client


def _without_retries() -> SettingsContext:
    """Unlike `temporary_settings`, this does not read every setting anew, which takes longer than the request."""
    context = get_settings_context()
    client = context.settings.client.model_copy(update={"max_retries": 0})
    return SettingsContext(profile=context.profile, settings=context.settings.model_copy(update={"client": client}))


def require_server(url: str) -> None:
    shown = re.sub(r"//[^/]*@", "//", url)
    try:
        client = get_client({"timeout": ANSWER_TIMEOUT_S}, sync_client=True)
    except (ImportError, ValueError):
        raise PilelineError(say("prefect.bad_proxy", url=shown)) from None
    try:
        # Unlike the health check, this needs the password.
        with temporary_settings({PREFECT_CLIENT_MAX_RETRIES: 1}), client:
            client.request("POST", "/flows/count").json()
    except httpx.HTTPStatusError as error:
        status = error.response.status_code
        key = {401: "refused", 403: "refused", 404: "no_api", 405: "no_api"}.get(status, "no_answer")
        raise PilelineError(say(f"prefect.{key}", url=shown, error=status)) from None
    except ValueError:
        raise PilelineError(say("prefect.no_api", url=shown)) from None
    except (httpx.HTTPError, RuntimeError) as error:
        raise PilelineError(say("prefect.no_answer", url=shown, error=type(error).__name__)) from None


class CancelledError(PilelineError):
    def __init__(self) -> None:
        super().__init__(say("prefect.cancelled"))


class Watch:
    """Follows a flow run's state on the server. Prefect itself cancels only runs that a runner or worker started."""

    def __init__(self, flow_run_id: UUID, client: SyncPrefectClient) -> None:
        self._flow_run_id, self._client = flow_run_id, client
        self.cancelled = False
        self.answers = True

    def ask(self) -> None:
        try:
            with _without_retries():
                state = self._client.read_flow_run(self._flow_run_id).state
        except Exception as error:
            # A server that is busy says so, and Prefect's own requests wait for it.
            self.answers = isinstance(error, httpx.HTTPStatusError) and error.response.status_code in (429, 503)
        else:
            self.answers = True
            self.cancelled |= bool(state and (state.is_cancelling() or state.is_cancelled()))


@contextmanager
def watching(flow_run_id: UUID) -> Iterator[Watch]:
    ended = threading.Event()
    with get_client({"timeout": ANSWER_TIMEOUT_S}, sync_client=True) as client:
        watch = Watch(flow_run_id, client)

        def keep_asking() -> None:
            while not ended.wait(ASK_EVERY_S):
                watch.ask()

        threading.Thread(target=copy_context().run, args=[keep_asking], daemon=True).start()
        try:
            yield watch
        finally:
            ended.set()


def send_records(timeout: float = SENDING_TIMEOUT_S) -> None:
    """Sends the queued logs and events, and drops those that the server does not take in time."""
    sending: Any = EventsWorker.drain_all(timeout=timeout)  # the log's queue is among them
    if asyncio.iscoroutine(sending):  # as in a notebook, whose event loop must not be blocked
        sending.close()
    elif sending.not_done or not timeout:
        drop_unsent_records()
