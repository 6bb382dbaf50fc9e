"""What is typed into the family page's form and table."""

import pytest

from mpc_app.family.actions import perform
from mpc_app.family.session import Session
from mpc_app.family.workspace import Action, Workspace
from mpc_core.cohort.people import Cancer, Person
from mpc_core.cohort.undo import Draft

BRAIN, BREAST = Cancer("brain", 30, "glioblastoma", "radiotherapy"), Cancer("breast", 35, "IDC", "neither")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["brain", "31"], ["breast", "35"]], (Cancer("brain", 31, "glioblastoma", "radiotherapy"), BREAST)),
        ([["lung", "30"], ["breast", "35"]], (Cancer("lung", 30, None, "radiotherapy"), BREAST)),
        ([["none", ""], ["breast", "35"]], (BREAST,)),
        ([["brain", "30"], ["breast", "35"], ["lung", "38"]], (BRAIN, BREAST, Cancer("lung", 38))),
    ],
)
def test_editing_cancers_keeps_their_treatments_and_the_words_of_an_unchanged_type(rows, expected):
    nina = Person("Nina", sex="female", age=40, cancers=(BRAIN, BREAST))
    session = Session(Workspace(family_id="a", draft=Draft((nina,)), selected="Nina"), [])
    perform(session, Action(do="set", field="cancers", value=rows))
    assert session.workspace.draft.people[0].cancers == expected
