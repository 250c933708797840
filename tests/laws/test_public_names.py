"""The released names still import, and each public law's docstring has an example that holds."""

import doctest
import importlib
import inspect

import pytest

from workbench import laws

SHARED = [
    "DM",
    "DN",
    "ChannelPool",
    "Exponential",
    "GeneralisedExponential",
    "Law",
    "Level",
    "Mixture",
    "Redundant",
    "Series",
    "Weibull",
]
RELEASED = {
    "workbench": [*SHARED, "InputError", "__version__"],
    "workbench.laws": [
        *SHARED,
        "Curves",
        "Floats",
        "Standby",
        "State",
        "cumulative_hazards",
        "dn_mean_for",
        "five_laws",
        "sudden_gradual",
    ],
}
# Floats is an alias of NumPy's array type, and cannot hold a docstring.
DOCUMENTED = [name for name in laws.__all__ if name != "Floats"]


@pytest.mark.parametrize("package", RELEASED)
def test_the_released_names_import(package):
    module = importlib.import_module(package)
    assert set(RELEASED[package]) <= set(module.__all__)
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_docstring_has_an_example_that_holds(name):
    public = getattr(laws, name)
    names = dict(vars(inspect.getmodule(public)))
    example = doctest.DocTestParser().get_doctest(public.__doc__, names, name, None, None)
    assert any(each.want for each in example.examples)
    report = []
    result = doctest.DocTestRunner(verbose=False).run(example, out=report.append)
    assert not result.failed, "".join(report)


@pytest.mark.parametrize("name", DOCUMENTED)
def test_the_docstring_describes_each_parameter(name):
    public = getattr(laws, name)
    parameters = inspect.signature(public).parameters
    assert [each for each in parameters if f" {each}: " not in public.__doc__] == []
