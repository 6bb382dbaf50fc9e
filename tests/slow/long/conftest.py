from tests.browser.conftest import browser, page, server  # noqa: F401
