"""Has Maven build the jars that the wheel holds, unless they are fresh."""

from __future__ import annotations

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

#: Each jar, and Maven's options for it.
JARS = {"target/spark-rpdg.jar": [], "target/spark-3.5/spark-rpdg.jar": ["-Pspark-3.5"]}
LAUNCHER = ["submit/rpdg", "conf/log4j2.properties"]


class JarHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install reads the clone's own files.
        if version == "editable":
            return
        root = Path(self.root)
        sources = [root / "pom.xml", *(root / "src/main").rglob("*")]
        changed = max(source.stat().st_mtime for source in sources)
        for jar, options in JARS.items():
            if not (root / jar).is_file() or (root / jar).stat().st_mtime < changed:
                _maven(root, options)
        for name in [*JARS, *LAUNCHER]:
            build_data["force_include"][str(root / name)] = f"rpdg/_home/{name}"


def _maven(root: Path, options: list[str]) -> None:
    mvn = shutil.which("mvn")
    if mvn is None:
        raise RuntimeError(
            "Building spark-rpdg from source needs JDK 17 and Maven (mvn) on the PATH. "
            "A wheel that was built elsewhere needs neither."
        )
    subprocess.run(
        [mvn, "-B", "-q", *options, "package", "-Dmaven.test.skip"], cwd=root, check=True
    )
