"""The family page on a real server that is warming up, and then full."""

import time

from playwright.sync_api import expect

from mpc_app import costly, warm_up
from mpc_core.precompile import compile_family_kernels
from tests.browser.family.tab import Tab
from tests.support import served_here, warming_up


def test_the_family_page_waits_says_why_and_keeps_the_family(page, monkeypatch):
    compile_family_kernels()
    monkeypatch.setattr(costly, "RETRY_SECONDS", 2)
    compiled, wait = warming_up(monkeypatch), page.locator("#family-wait")
    people = page.locator("#family-drawing [data-person]")
    with served_here() as port:
        tab = Tab(page, f"http://127.0.0.1:{port}")
        tab.press("Nobody tested yet")
        expect(wait).to_have_text(warm_up.NOTICE)
        expect(people).to_have_count(11)
        compiled.set()
        assert "%" in tab.chance()
        expect(wait).to_be_hidden()

        with monkeypatch.context() as full, page.expect_response(lambda response: response.status == 503):
            full.setattr(costly.BRIEF, "places", 0)
            asked_at = time.monotonic()
            tab.press("What if positive")
            expect(wait).to_have_text(
                f"{costly.Busy.description} Your family is still in this tab, which asks again every 2 s."
            )
            expect(people).to_have_count(11)
        assert "Supposed positive" in tab.answer() and time.monotonic() - asked_at >= 2
        expect(wait).to_be_hidden()
        page.goto("about:blank")
    page.problems[:] = [problem for problem in page.problems if "status of 503" not in problem]
