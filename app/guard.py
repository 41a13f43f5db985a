"""Who may ask. Other users of the computer can reach loopback, and any web page can make a browser do so."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field

LOOPBACK = "127.0.0.1"
# A file from `outputs` may be anybody's, so it gets an origin of its own and can ask for nothing.
FILE_POLICY = (
    "sandbox allow-scripts allow-modals allow-downloads; default-src 'none'; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline'; img-src data:; form-action 'none'; frame-ancestors 'none'"
)


@dataclass(frozen=True)
class Guard:
    """The key is in the path and not in a cookie, which a browser would also send to other users' ports."""

    port: int
    key: str = field(default_factory=lambda: secrets.token_urlsafe(24))

    @property
    def host(self) -> str:
        return LOOPBACK if self.port == 80 else f"{LOOPBACK}:{self.port}"

    @property
    def address(self) -> str:
        return f"http://{self.host}/{self.key}/"

    def admits(self, path: str, headers: Mapping[str, str]) -> bool:
        origin, key = f"http://{self.host}", path.removeprefix("/").partition("/")[0]
        has_key = secrets.compare_digest(key.encode(errors="replace"), self.key.encode())
        return has_key and headers.get("host") == self.host and headers.get("origin", origin) == origin


def safe_headers(nonce: str) -> dict[str, str]:
    policy = (
        f"default-src 'none'; script-src 'nonce-{nonce}'; style-src 'unsafe-inline'; img-src data:; "
        "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    )
    return {
        "Content-Security-Policy": policy,
        "Referrer-Policy": "same-origin",
        "X-Content-Type-Options": "nosniff",
        "Cache-Control": "no-store",
    }
