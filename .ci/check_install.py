"""Installs MPC from git into a new environment, slims that as the image does, and tries it. Needs no container."""

import tempfile
import venv
from pathlib import Path

from serving_check import ROOT, Command, check_commands, check_server, run


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        venv.create(scratch / "python", with_pip=True)
        programs = scratch / "python" / "bin"
        wanted = ["-r", str(ROOT / "requirements.txt"), f"git+{ROOT.as_uri()}"]
        run(programs / "python", "-m", "pip", "install", "--no-compile", *wanted, folder=scratch)
        run(programs / "python", ROOT / ".ci" / "slim_environment.py", folder=scratch)

        def inside(command: Command, settings: dict[str, str]) -> Command:
            pairs = [f"{key}={value}" for key, value in settings.items()]
            program = str(programs / command[0])
            return ["env", "-C", name, "-u", "PYTHONPATH", f"MPC_DATA_DIR={name}/data", *pairs, program, *command[1:]]

        check_server(inside)
        check_commands(inside, scratch, name)
    print("The install from git, slimmed as in the image, serves pages and families, prints a PDF and fits a model.")


if __name__ == "__main__":
    main()
