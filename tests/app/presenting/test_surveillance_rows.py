import pytest

from mpc_app.presenting.surveillance_rows import surveillance_rows
from mpc_core import load_model
from mpc_core.counseling.assessment import assess
from mpc_core.models.profile import Profile


@pytest.mark.parametrize(
    ("ages", "is_planned"), [((34, 34), True), ((30, 34), True), ((34,), False), ((30, 30), False), ((), False)]
)
def test_a_planned_mastectomy_keeps_the_mammogram_and_says_why(ages, is_planned):
    woman = assess(load_model("by-type").thinned(5), Profile("female", "carrier", 32, mastectomy_ages=ages))
    rows = surveillance_rows(woman, "genereviews")
    assert "Mammogram" in dict(rows.due.rows)
    assert ("planned mastectomy" in rows.note) == is_planned
