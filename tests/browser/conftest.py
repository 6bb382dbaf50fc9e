import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support import running_server

expect.set_options(timeout=60_000)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        # The headless shell is the same engine without the windows, and loads a page sooner.
        names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
        found = [shutil.which(name) for name in names]
        path = next(
            (path for path in [*found, playwright.chromium.executable_path] if path and Path(path).exists()), None
        )
        if path is None:
            message = "No Chromium found. Install it, or run: python -m playwright install chromium"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """One server for the tests that store nothing. A test that publishes a model starts its own."""
    with running_server(tmp_path_factory.mktemp("server") / "data") as server:
        yield server


@contextmanager
def watched_tab(browser):
    """A console error, or a request to another host, fails the test."""
    context = browser.new_context(viewport={"width": 1366, "height": 900})
    context.set_default_timeout(60_000)
    page = context.new_page()
    page.problems = problems = []
    page.on("console", lambda message: message.type == "error" and problems.append(message.text))
    page.on("pageerror", lambda error: problems.append(str(error)))
    own = ("http://127.0.0.1:", "data:", "blob:")
    page.on("request", lambda request: request.url.startswith(own) or problems.append(request.url))
    yield page
    found = list(problems)
    context.close()
    assert found == []


@pytest.fixture
def page(browser):
    with watched_tab(browser) as page:
        yield page
