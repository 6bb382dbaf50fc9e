import pytest
from dash import html

from mpc_app.components.blocks import element
from mpc_app.presenting.by_type import ranked_types
from mpc_app.presenting.curves import from_today
from mpc_app.presenting.marks import TYPE_MARKS
from mpc_core import load_model
from mpc_core.counseling.assessment import assess
from mpc_core.models.profile import Profile

MODEL = load_model("by-type")


@pytest.mark.parametrize("age", [3, 35.5, 84])
def test_periods_read_off_the_curve_are_those_worked_out_afresh(age):
    untested = assess(MODEL, Profile("female", "unknown", age, carrier_prior=0.5))
    curves = from_today(untested)
    assert curves.layers[-1].top == pytest.approx(untested.curve.median)
    for genotype, remembered in untested.over([2, 4.3, 5]).compared.items():
        for risk in remembered.over([2, 5]).risks + remembered.risks:
            afresh = MODEL.risk("female", genotype, age, years=[risk.years])[0]
            assert (risk.median, risk.upper) == pytest.approx((afresh.median, afresh.upper), rel=1e-9)


def test_each_type_is_ranked_or_folded_once():
    ranked = ranked_types(assess(MODEL, Profile("female", "carrier", 30)))
    rows = [*ranked.common, *ranked.folded]
    assert sorted(row.key for row in rows) == sorted(set(MODEL.types) - {"prostate"})
    medians = [row.estimates[0].median for row in rows]
    assert medians == sorted(medians, reverse=True)


def test_marks_differ_in_black_and_white():
    assert len({(mark.hatch, mark.solid) for mark in TYPE_MARKS.values()}) == len(TYPE_MARKS)


def test_a_plain_element_is_what_dash_itself_would_send():
    assert element("Th", "<b>", scope="row") == html.Th("<b>", scope="row").to_plotly_json()
