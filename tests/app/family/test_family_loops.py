"""Loops make each pass over a pedigree dear, so the page makes few."""

from itertools import pairwise

import pytest

from mpc_app.family.result_parts import render
from mpc_app.family.workspace import Workspace
from mpc_core.cohort.undo import Draft
from mpc_core.counseling import cost
from mpc_core.io.reading import read_cohort
from mpc_core.models.loading import load_model
from tests.support import DATA

FAMILIES = {family.id: family for family in read_cohort(DATA / "families.csv").families}


def workspace_of(family):
    selected = next(one for one in reversed(family.people) if not one.genotype)
    return Workspace(family_id="1", draft=Draft(family.people), selected=selected.id)


def record_passes(model, monkeypatch):
    """The number of draws of each pass over a pedigree."""
    passes, given_family = [], type(model).given_family

    def counted(self, family):
        passes.extend([len(self.values)] * (len(family.people) > 1))
        return given_family(self, family)

    monkeypatch.setattr(type(model), "given_family", counted)
    return passes


@pytest.mark.parametrize("name", ["by-type", "published", "synthetic-frailty"])
def test_the_answer_the_table_and_the_chart_take_one_pass_together(name, monkeypatch):
    model = load_model(name).thinned(8)
    passes = record_passes(model, monkeypatch)
    render(workspace_of(FAMILIES["tested"]), model, ["drawing", "person", "everyone", "detail"])
    assert passes == [8]


def test_with_dear_loops_few_facts_are_tried_and_the_work_can_be_stopped_between_them(monkeypatch):
    model, (many_loops,) = load_model("by-type"), read_cohort(DATA / "many_loops.csv").families
    operations = list(cost.operations_by_family([many_loops]))
    monkeypatch.setattr(cost, "operations_by_family", lambda families: operations)
    events = record_passes(model, monkeypatch)
    shown = str(render(workspace_of(FAMILIES["cousins"]), model, ["why"], lambda *_: events.append(None)))
    assert "only 15 draws" in shown and "Only the 5 facts" in shown
    assert set(events) == {None, 15} and events.count(15) == 6
    assert not any(one and following for one, following in pairwise(events))
