"""Every public name has a docstring with an example, and the example runs."""

import doctest

import pytest

import mpc_core


@pytest.mark.parametrize("name", [name for name in mpc_core.__all__ if name != "__version__"])
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    public = getattr(mpc_core, name)
    example = doctest.DocTestParser().get_doctest(public.__doc__ or "", {name: public}, name, None, 0)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed
