"""The command ``rpdg``: finds Spark and the jar for it, and hands over to the launcher."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

from rpdg import _jars

_BAD_USAGE = 2


def main() -> None:
    try:
        environment = _environment()
        if shutil.which("bash") is None:
            raise RuntimeError("The command rpdg needs bash on the PATH. On Windows, use WSL.")
    except RuntimeError as problem:
        print(f"Error: {problem}", file=sys.stderr)
        sys.exit(_BAD_USAGE)
    os.execvpe("bash", ["bash", str(_jars.HOME / "submit" / "rpdg"), *sys.argv[1:]], environment)


def _environment() -> dict[str, str]:
    home = _jars.spark_home()
    if home is None:
        raise RuntimeError("Spark was not found. Set SPARK_HOME, or run: pip install pyspark")
    jar = _jars.jar_for(*_jars.versions_in(home))
    return {**os.environ, "SPARK_HOME": str(Path(home).absolute()), "RPDG_JAR": str(jar)}


if __name__ == "__main__":
    main()
