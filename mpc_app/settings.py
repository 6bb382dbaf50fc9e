"""Settings from the environment."""

import os
import re
from pathlib import Path

from platformdirs import user_data_path

from mpc_core.errors import MPCError

_PACKAGE = Path(__file__).parent
# A wheel carries `pages` and `assets` inside the package; a checkout has them beside it.
WEB_ROOT = _PACKAGE if (_PACKAGE / "pages").is_dir() else _PACKAGE.parent


def data_dir() -> Path:
    chosen = os.environ.get("MPC_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("mpc", appauthor=False)


def host() -> str:
    return os.environ.get("MPC_HOST") or "127.0.0.1"


def port() -> int:
    text = os.environ.get("MPC_PORT") or "8050"
    if not text.isdecimal() or int(text) > 65535:
        raise MPCError(f"MPC_PORT must be a number from 0 to 65535, not {text!r}.")
    return int(text)


def path_prefix() -> str:
    """Such as "/tools/mpc", or "" at the root of a host."""
    text = os.environ.get("MPC_PATH_PREFIX", "")
    prefix = f"/{text.strip('/')}".rstrip("/")
    if not re.fullmatch(r"(/[\w~-][\w.~-]*)*", prefix, re.ASCII):
        raise MPCError(f"MPC_PATH_PREFIX must be a plain path such as /tools/mpc, not {text!r}.")
    return prefix


def admin_password() -> str | None:
    return os.environ.get("MPC_ADMIN_PASSWORD") or None


def trusted_proxies() -> list[str]:
    """The addresses, networks and names of the proxies whose X-Forwarded headers are believed."""
    return os.environ.get("MPC_TRUSTED_PROXY", "").replace(",", " ").split()
