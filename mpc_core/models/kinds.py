"""The kinds of model. A new kind adds its folder, and its line here."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING

from mpc_core.errors import MPCError

if TYPE_CHECKING:
    from mpc_core.models.interface import Model

KINDS = {
    "pooled": "mpc_core.models.pooled.model:PooledModel",
    "by_type": "mpc_core.models.by_type.model:ByTypeModel",
}


def model_class(kind: object) -> "type[Model]":
    """Files spell a kind with an underscore and commands with a hyphen; both are taken."""
    if not isinstance(kind, str) or (path := KINDS.get(kind.replace("-", "_"))) is None:
        known = " or ".join(name.replace("_", "-") for name in KINDS)
        raise MPCError(f"There is no kind of model {kind!r}. Choose {known}.")
    return resolve_name(path)
