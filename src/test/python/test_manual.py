"""The Python examples of today's manual, and of each released one, work.

tests-data/README.md has the rules, and ManualTest runs the pages' commands and Java blocks.
"""

from __future__ import annotations

import ast
import itertools
import re
import shlex
from pathlib import Path

import pytest
from pyspark.ml.feature import RFormula

from rpdg import _attach
from tables import ROOT

pytestmark = pytest.mark.classic

TODAY = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
RELEASED = sorted(ROOT.glob("tests-data/examples/*/*.md"))


def blocks(page: Path, languages: str, mark: str = "") -> list[str]:
    fences = re.findall(r"(?ms)^ *```(\w*) *(\S*)\n(.*?)^ *```", page.read_text(encoding="utf-8"))
    return [text for kind, marked, text in fences if kind in languages.split() and marked == mark]


def relocated(example: str, scratch: Path) -> str:
    """Makes an example's paths absolute, since Spark has a working folder of its own."""
    assert not re.search(r"\w:/|jdbc:", example), "A host or a store needs the mark no_run."
    homes = {"out/": scratch, "tests-data/": ROOT}
    return re.sub(r"(?<![\w/.-])(out|tests-data)/", lambda at: f"{homes[at[0]]}/{at[0]}", example)


def run_commands(page: Path, spark, scratch: Path) -> None:
    _attach.attach()
    jvm = spark._jvm
    script = "".join(blocks(page, "sh bash")).replace("\\\n", " ")
    for line in re.findall(r"(?m)^ *(?:submit/)?rpdg (.*)", script):
        words = shlex.split(relocated(line, scratch), comments=True)
        words = list(itertools.takewhile(lambda word: not word.startswith((">", "|")), words))
        args = spark.sparkContext._gateway.new_array(jvm.java.lang.String, len(words))
        for at, word in enumerate(words):
            args[at] = word
        if "--config" in words:
            at = words.index("--config") + 1
            config = (page.parent if page in RELEASED else ROOT) / words[at]
            (scratch / config.name).write_text(relocated(config.read_text(), scratch))
            args[at] = str(scratch / config.name)
        said = jvm.java.io.StringWriter()
        both = jvm.java.io.PrintWriter(said)
        assert jvm.rpdg.cli.Main.run(spark._jsparkSession, both, both, args) == 0, said.toString()


@pytest.fixture(scope="module")
def training(spark):
    table = spark.read.csv(str(ROOT / "tests-data/churn.csv"), header=True, inferSchema=True)
    table = table.dropna()
    return RFormula(formula="churned ~ age + city + autopay").fit(table).transform(table)


def distinct_pages() -> list[Path]:
    """Of pages with the same examples, today's stands for the released ones."""
    pages: dict[tuple[str, ...], Path] = {}
    for page in TODAY + RELEASED:
        if "```python" in page.read_text(encoding="utf-8"):
            examples = blocks(page, "sh bash python") + blocks(page, "python", "no_run")
            pages.setdefault(tuple(examples), page)
    return list(pages.values())


@pytest.mark.parametrize("page", distinct_pages(), ids=lambda page: str(page.relative_to(ROOT)))
def test_a_page_runs(page, spark, training, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for block in blocks(page, "python", "no_run"):
        ast.parse(block, page.name)
    program = blocks(page, "python")
    if any("out/" in block for block in program):
        run_commands(page, spark, tmp_path)

    names = {"spark": spark, "training": training}
    exec("from rpdg.ml import *", names)
    for block in program:
        # As at the prompt, the value of the last expression is then in _.
        statements = ast.parse(relocated(block, tmp_path), page.name).body
        exec(compile(ast.Interactive(statements), page.name, "single"), names)
