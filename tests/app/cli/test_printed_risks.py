"""What `mpc risk` prints for a person to read."""

import re

import pytest
from typer.testing import CliRunner

from mpc_app.cli import app
from mpc_app.presenting.by_type import type_bars
from mpc_core import load_model
from mpc_core.counseling.assessment import assess
from mpc_core.models.profile import Profile


@pytest.mark.parametrize(("genotype", "age"), [("carrier", 30), ("unknown", 45), ("noncarrier", 78)])
def test_each_type_has_the_figure_of_the_pages_bar(genotype, age):
    arguments = ["risk", "--model", "by-type", "--sex", "female", "--genotype", genotype, "--age", str(age)]
    printed = CliRunner().invoke(app, arguments, env={"COLUMNS": "200"}, catch_exceptions=False).stdout
    rows = {label: cells for label, *cells in (re.split(r" {2,}", line.strip()) for line in printed.splitlines())}
    person = assess(load_model("by-type"), Profile("female", genotype, age))
    for column, years in enumerate((5, 10, 15)):
        bars = type_bars(person, years)
        for bar in [*bars.rows, bars.total]:
            assert rows[bar.label][column] == bar.figure + f" ({bar.interval})" * bool(bar.interval)
