"""Every public name is documented, every example runs, and what a public function returns can be named."""

import doctest
import inspect
import re

import pytest

import mpc_core

PUBLIC = {name: getattr(mpc_core, name) for name in mpc_core.__all__ if name != "__version__"}
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
WITH_EXAMPLES = [name for name, value in PUBLIC.items() if name in FUNCTIONS or ">>>" in (value.__doc__ or "")]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {name: PUBLIC[name]}, name, None, 0)
    try:
        result = doctest.DebugRunner().run(example)
    except doctest.UnexpectedException as failure:
        raise failure.exc_info[1] from None  # it may be a skip
    assert result.attempted and not result.failed


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_each_parameter_and_returns_a_public_type(name):
    signature, text = inspect.signature(PUBLIC[name]), inspect.getdoc(PUBLIC[name])
    headings = " ".join(re.findall(r"^([*\w, ]+?)(?: : .*)?\n    ", text.partition("Parameters\n")[2], re.MULTILINE))
    assert set(signature.parameters) <= set(re.findall(r"\w+", headings))
    if signature.return_annotation is not None:
        assert signature.return_annotation in PUBLIC.values() and "Returns\n" in text
