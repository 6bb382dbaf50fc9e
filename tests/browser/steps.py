"""What the tests do on any page."""

from axe_playwright_python.sync_playwright import Axe

from tests.support import ADMIN_PASSWORD


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_tab(page, name):
    page.get_by_role("radio", name=name, exact=True).check()


def sign_in(page, server, password=ADMIN_PASSWORD):
    page.goto(f"{server.url}/admin")
    page.get_by_label("Password").fill(password)
    press(page, "Sign in")


def serious_findings(page):
    found = Axe().run(page).response["violations"]
    return [(one["id"], one["nodes"][0]["html"]) for one in found if one["impact"] in ("serious", "critical")]
