"""Fills the kernel cache, so that no user waits for the compiler: `python -m mpc_core.precompile`."""

from mpc_core.cohort.people import Family, Person
from mpc_core.models.loading import BUNDLED_NAMES, load_model


def compile_family_kernels() -> None:
    """Compile what a family's results need under any bundled model, or load it from the cache."""
    for name in BUNDLED_NAMES:
        load_model(name).thinned(2).given_family(Family("1", (Person("1", sex="female", age=1.0),)))


def compile_fit_kernels() -> None:
    from mpc_core.models.by_type.posterior import LogDensity, starting_coordinates
    from mpc_core.models.by_type.settings import ByTypeSpecification
    from mpc_core.models.by_type.target import make_target
    from mpc_core.models.pooled.fit.sample import sample_posterior
    from mpc_core.models.pooled.specification import FitSettings
    from mpc_core.paper.simulate import simulate

    # The Gibbs sampler starts from the pilot, which runs the kernel that NUTS needs.
    sample_posterior(simulate("lfs", families=10), FitSettings().replace(sampler="gibbs", draws=10, warmup=50))
    by_type = ByTypeSpecification()
    LogDensity(make_target((), by_type), starting_coordinates(by_type))


if __name__ == "__main__":
    compile_family_kernels()
    compile_fit_kernels()
