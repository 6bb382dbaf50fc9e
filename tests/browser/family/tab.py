import pytest
from playwright.sync_api import expect

from mpc_core.io.reading import read_cohort
from tests.support import DATA

CLASSIC = (DATA / "classic-family.txt").read_text()


class Tab:
    """The page, in a counselor's terms. Only `settle` and the reading methods wait for the server."""

    def __init__(self, page, url):
        self.page = page
        page.goto(f"{url}/family")
        self.settle()

    def settle(self):
        self.page.wait_for_selector("#family-page[data-loaded]:not([data-busy])")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def symbol(self, name):
        return self.page.locator(f'#family-drawing [data-person="{name}"]')

    def select(self, name):
        self.symbol(name).click()
        self.editing(name)

    def editing(self, name):
        expect(self.page.locator("#family-editing")).to_have_text(name)
        expect(self.page.locator("#family-age")).to_be_focused()

    def chance(self):
        """The selected person's, from their row of the table."""
        self.settle()
        cell = self.page.locator('#family-results [aria-current] [data-column="carrier"]')
        return cell.text_content().strip()

    def answer(self):
        self.settle()
        return self.page.locator("#family-answer").inner_text()

    def whom_to_test(self):
        self.settle()
        return self.page.locator("#family-whom li button").all_inner_texts()

    def type_family(self, lines):
        self.page.locator("#family-lines").fill(lines)
        self.page.keyboard.press("Control+Enter")
        self.editing("Patient")
        self.settle()

    def call(self, result):
        self.page.locator("#family-form").get_by_label(result, exact=True).check()

    def download(self, name):
        with self.page.expect_download() as waiting:
            self.press(name)
        return waiting.value.path().read_bytes()

    def saved(self):
        return {person.id: person for person in read_cohort(self.download("Save family (CSV)")).people()}

    def upload(self, *paths):
        self.page.set_input_files("#family-upload-file input", paths)
        self.page.wait_for_selector("#family-drawing svg")
        self.settle()

    def cell(self, row, column):
        return self.page.locator(f'#family-record [row-id="{row}"] [col-id="{column}"]')

    def result(self, name, column):
        return self.page.locator(f'#family-results tr:has([data-who="{name}"]) [data-column="{column}"]')

    def open(self, tab):
        self.page.get_by_role("radio", name=tab, exact=True).check()
        self.settle()


def tab_to(control, key="Tab"):
    for _ in range(80):
        if control.evaluate("control => control === document.activeElement"):
            return
        control.page.keyboard.press(key)
    pytest.fail(f"{key} does not reach {control}")
