"""Loading the family page takes longer than most of its tests, so they share one tab."""

import pytest

from mpc_core.precompile import compile_family_kernels
from tests.browser.conftest import watched_tab
from tests.browser.family.tab import Tab


@pytest.fixture(scope="package")
def page(browser):
    with watched_tab(browser) as page:
        yield page


@pytest.fixture(scope="package")
def loaded(page, server):
    compile_family_kernels()  # here, where nothing times out; the server then finds them in the cache
    page.on("dialog", lambda dialog: dialog.accept())
    return Tab(page, server.url)


@pytest.fixture
def tab(loaded, page):
    yield loaded
    page.unroute_all()
    problems, page.problems[:] = list(page.problems), []
    page.set_viewport_size({"width": 1366, "height": 900})
    page.evaluate("""() => {
        document.querySelector("#family-whole [value=results]").click();
        mpcFamily.send({ do: "close" });
    }""")
    loaded.settle()
    assert problems == []


@pytest.fixture
def example(tab):
    tab.press("Nobody tested yet")
    tab.settle()
    return tab
