"""Sets `rpdg train --auto` beside a tuned ridge, histogram boosting and InterpretML on raw tables.

All get the same seeded three quarters of a table, and are scored on the rest. It prints a row of
the manual's table for each. Every side runs in a process of its own, one at a time, and its time
includes its start and its reading of the files.

    pip install -r src/bench/python/requirements.txt
    python src/bench/python/tables.py DATA_FOLDER [--only NAME ...] [--keep FOLDER]
"""

import argparse
import json
import os
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from raw_tables import TABLES, Table, read, split
from table_peers import losses

# Where boosting gains less than this on the ridge, there is no distance to close.
LEAST_DISTANCE = 0.03


def ours(table: Table, command: str, folder: Path) -> None:
    training, test, model = folder / "training.csv", folder / "test.csv", folder / "model"
    options = ["--auto", "--label", table.label, "--input", str(training)]
    options += ["--exposure", table.exposure] if table.exposure else []
    rpdg = shlex.split(command)
    start = time.monotonic()
    subprocess.run(
        [*rpdg, "train", *options, "--output", model, "--overwrite"], check=True, stdout=2
    )
    (folder / "auto.seconds").write_text(f"{time.monotonic() - start:.0f}")
    scored = folder / "scored"
    places = ["--model", str(model), "--input", str(test), "--output", str(scored), "--overwrite"]
    subprocess.run([*rpdg, "predict", *places], check=True, stdout=2)
    rows = pd.concat(pd.read_csv(part) for part in sorted(scored.glob("*.csv")))
    classes = sorted(name for name in rows if name.startswith("probability_"))
    predicted = rows[classes] if classes else rows["prediction"]
    if classes and table.measure == "rmse":
        # Ratings that were taken for classes are scored by their expected value.
        predicted = predicted @ [float(name.removeprefix("probability_")) for name in classes]
    np.save(folder / "auto.npy", losses(table, read(table, test), predicted.to_numpy()))


def peer(side: str, name: str, folder: Path, bags: int, limit: float) -> None:
    """A peer that reaches the limit is ended with its workers, and leaves no losses."""
    program = Path(__file__).with_name("table_peers.py")
    start = time.monotonic()
    command = [sys.executable, str(program), side, name, str(folder), str(bags)]
    with subprocess.Popen(command, start_new_session=True) as process:
        try:
            if process.wait(limit) != 0:
                raise subprocess.CalledProcessError(process.returncode, command)
            seconds = f"{time.monotonic() - start:.0f}"
        except subprocess.TimeoutExpired:
            seconds = f"over {limit:.0f}"
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
    (folder / f"{side}.seconds").write_text(seconds)


def report(name: str, folder: Path) -> float | None:
    """Prints a table's row, and returns the share of the distance to boosting that is closed."""
    table = TABLES[name]
    power = 0.5 if table.measure == "rmse" else 1
    by_row = {path.stem: np.load(path) for path in folder.glob("*.npy")}
    error = {side: float(each.mean()) ** power for side, each in by_row.items()}
    distance = error["linear"] - error["boosting"]
    far = distance > LEAST_DISTANCE * error["linear"]
    closed = (error["linear"] - error["auto"]) / distance if far else None
    paired = (by_row["auto"] - by_row["linear"]) / by_row["linear"].mean()
    noise = power * paired.std() / np.sqrt(len(paired))
    summary = json.loads((folder / "model" / "summary.json").read_text())
    sides = ("linear", "boosting", "explainable", "auto")
    cells = [
        name,
        f"{summary['metrics']['training']['rows']:,}",
        table.measure,
        *(f"{float(f'{error[side]:.4g}'):g}" if side in error else "stopped" for side in sides),
        f"{error['auto'] / error['linear'] - 1:+.1%} ± {noise:.1%}",
        "" if closed is None else f"{closed:.0%}",
        *((folder / f"{side}.seconds").read_text() for side in ("explainable", "auto")),
    ]
    print("|", " | ".join(cells), "|", flush=True)
    return closed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--rpdg", default="submit/rpdg")
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES))
    parser.add_argument("--keep", type=Path, help="a folder of results, which are not made again")
    parser.add_argument("--bags", type=int, default=14, help="InterpretML's; 14 is its default")
    parser.add_argument(
        "--limit", type=float, default=3600, help="the seconds that a peer may take"
    )
    arguments = parser.parse_args()
    print(
        "| Table | Rows | Measure | Ridge | Boosting | InterpretML | `--auto` | Against the ridge "
        "| Closed | InterpretML's seconds | Ours |"
    )
    print("|" + " --- |" * 11)
    shares = []
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.only:
            folder = (arguments.keep or Path(scratch)) / name
            folder.mkdir(parents=True, exist_ok=True)
            if not (folder / "test.csv").exists():
                split(TABLES[name], arguments.data, folder)
            for side in ("linear", "boosting", "explainable"):
                if not (folder / f"{side}.seconds").exists():
                    peer(side, name, folder, arguments.bags, arguments.limit)
            if not (folder / "auto.npy").exists():
                ours(TABLES[name], arguments.rpdg, folder)
            shares.append(report(name, folder))
    closed = [share for share in shares if share is not None]
    if closed:
        print(f"\nClosed: {np.median(closed):.0%} on the median table, {min(closed):.0%} at least.")


if __name__ == "__main__":
    main()
