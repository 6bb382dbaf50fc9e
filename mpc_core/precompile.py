"""Fills the kernel cache, so that no user waits for the compiler: `python -m mpc_core.precompile`."""

from mpc_core.inference.sample import sample_posterior
from mpc_core.likelihood.evaluate import compile_kernels
from mpc_core.model.settings import FitSettings
from mpc_core.studies.simulate import simulate

if __name__ == "__main__":
    compile_kernels()
    # The Gibbs sampler starts from the pilot, which runs the kernel that NUTS needs.
    sample_posterior(simulate("lfs", families=10), FitSettings().replace(sampler="gibbs", draws=10, warmup=50))
