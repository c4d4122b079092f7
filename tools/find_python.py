"""Print the path of the first Python that is installed, out of the versions given: ``find_python.py 3.13 3.12``."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path


def candidates(version: str) -> list[str]:
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    installed = [
        *pyenv.glob(f"versions/{version}.*/bin/python"),
        *Path.home().glob(f".local/share/uv/python/cpython-{version}.*/bin/python3"),
    ]
    return [*filter(None, [shutil.which(f"python{version}")]), *map(str, installed)]


def main() -> None:
    versions = sys.argv[1:]
    for path in (path for version in versions for path in candidates(version)):
        # A pyenv shim is on PATH even when its version is not active, so each one is tried.
        if subprocess.run([path, "-c", "import ensurepip"], capture_output=True, check=False).returncode == 0:
            print(path)
            return
    sys.exit(f"This needs Python {' or '.join(versions)}. Install it on PATH, with pyenv or with uv.")


if __name__ == "__main__":
    main()
