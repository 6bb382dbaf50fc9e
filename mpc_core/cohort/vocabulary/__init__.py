"""What a cancer's name or code means. Light to import: the tables are read on first use."""

from mpc_core.cohort.vocabulary.lookup import Entry, entries, search
from mpc_core.cohort.vocabulary.meanings import Meaning
from mpc_core.cohort.vocabulary.understanding import understand

__all__ = ["Entry", "Meaning", "entries", "search", "understand"]
