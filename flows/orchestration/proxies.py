"""Keeps an office proxy out of the way of the Prefect server."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

LOOPBACK = ("localhost", "127.0.0.1", "::1")
NO_PROXY = {"no_proxy": "*", "NO_PROXY": "*"}


@contextmanager
def proxies_for(url: str) -> Iterator[None]:
    """httpx sets up every proxy that is named, used or not, and fails on one of the SOCKS kind."""
    address, proxies = urlsplit(url), getproxies()
    changes = {}
    if address.hostname in LOOPBACK or (proxies and proxy_bypass(address.hostname or "")):
        changes = NO_PROXY
    elif address.scheme in proxies and "all" in proxies:
        changes = dict.fromkeys(("all_proxy", "ALL_PROXY"), proxies[address.scheme])
    before = {name: os.environ[name] for name in changes if name in os.environ}
    os.environ.update(changes)
    try:
        yield
    finally:
        for name in changes:
            os.environ.pop(name, None)
        os.environ.update(before)
