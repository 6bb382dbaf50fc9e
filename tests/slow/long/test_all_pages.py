import pytest
from playwright.sync_api import expect

from tests.browser.steps import serious_findings
from tests.support import ADMIN_PASSWORD

# The words of headings and table headers that run over two lines.
BROKEN_WORDS = """() => [...document.querySelectorAll("h1, h2, h3, th")].flatMap((heading) => {
  const texts = document.createTreeWalker(heading, NodeFilter.SHOW_TEXT), broken = [];
  while (texts.nextNode()) {
    if (texts.currentNode.parentElement.closest(".visually-hidden")) continue;
    for (const word of texts.currentNode.data.matchAll(/[A-Za-z]+/g)) {
      const range = new Range();
      range.setStart(texts.currentNode, word.index);
      range.setEnd(texts.currentNode, word.index + word[0].length);
      if (range.getClientRects().length > 1) broken.push(word[0]);
    }
  }
  return broken;
})"""


def open_example(page):
    page.locator("#family-examples button").first.click()
    expect(page.locator("[data-person]").first).to_be_visible()
    page.wait_for_selector("#family-page:not([data-busy])")


def sign_in(page):
    page.get_by_label("Your name").fill("Tester")
    page.get_by_label("Password").fill(ADMIN_PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    expect(page.locator("main table").first).to_be_visible()


def wait_for_a_chart(page):
    expect(page.locator("main .js-plotly-plot").first).to_be_visible()


@pytest.mark.parametrize(
    ("path", "prepare"),
    [
        ("/", wait_for_a_chart),
        ("/family", None),
        ("/family", open_example),
        ("/validation", wait_for_a_chart),
        ("/model", wait_for_a_chart),
        ("/admin", None),
        ("/admin", sign_in),
        ("/no-such-page", None),
    ],
)
def test_a_page_is_accessible_and_fits_the_screen(page, server, path, prepare):
    status = page.goto(server.url + path).status
    expect(page.locator("h1")).to_be_visible()
    assert status == (404 if path == "/no-such-page" else 200)
    page.problems[:] = [problem for problem in page.problems if f"status of {status}" not in problem]
    if prepare:
        prepare(page)
    for width in (1366, 390):
        page.set_viewport_size({"width": width, "height": 900})
        page.wait_for_function("() => !document.querySelector('[data-dash-is-loading=true]')")
        page.wait_for_function("() => document.documentElement.scrollWidth <= innerWidth", timeout=20_000)
        assert page.evaluate(BROKEN_WORDS) == []
        assert serious_findings(page) == []
