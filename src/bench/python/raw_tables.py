"""The public tables on which `--auto` is judged. tests-data/README.md gives their sources."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Table:
    """Every side knows the label, the exposure and the leaks. Only the peers know the rest."""

    file: str
    label: str
    measure: str
    exposure: str | None = None
    leaks: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    text: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    date: str | None = None
    day_first: bool = False
    delimiter: str = ","
    header: bool = True


# The rules of --auto were made while looking at these.
STUDIED = {
    "seoul-bikes": Table(
        "seoul-bikes.csv", "Rented Bike Count", "rmse", date="Date", day_first=True
    ),
    "used-cars": Table(
        "used-cars.csv",
        "selling_price",
        "rmse",
        text=("name",),
        units=("mileage", "engine", "max_power"),
    ),
    "california-housing": Table("california-housing.csv.gz", "median_house_value", "rmse"),
    "diamonds": Table("diamonds.csv", "price", "rmse"),
    "adult": Table("adult.csv.gz", "c15", "logLoss", header=False),
    "bank": Table("bank.csv.gz", "y", "logLoss", delimiter=";"),
    "covtype15k": Table("covtype15k.csv.gz", "Cover_Type", "logLoss", ignore=("Id",)),
    "motor-claims": Table(
        "motor-claims.csv.gz", "ClaimNb", "deviance", "Exposure", ignore=("IDpol",)
    ),
    "titanic": Table("titanic.csv", "survived", "logLoss", ignore=("ticket",), text=("name",)),
    "breast-cancer": Table("breast-cancer.csv", "diagnosis", "logLoss", ignore=("id",)),
    "sms-spam": Table("sms-spam.csv", "type", "logLoss", text=("text",)),
}

# These were first run once the rules were fixed.
FRESH = {
    "washington-bikes": Table(
        "washington-bikes.csv",
        "cnt",
        "rmse",
        leaks=("casual", "registered"),
        ignore=("instant",),
        date="dteday",
    ),
    "concrete": Table("concrete.csv", "strength", "rmse"),
    "insurance": Table("insurance.csv", "charges", "rmse"),
    "ames": Table("ames.csv", "Sale_Price", "rmse"),
    "telecom-churn": Table("telecom-churn.csv", "churn", "logLoss"),
    "spambase": Table("spambase.csv", "type", "logLoss"),
    "credit": Table("credit.csv", "Status", "logLoss"),
    "insteval": Table("insteval.csv.gz", "y", "rmse"),
    "flights": Table(
        "flights.csv.gz",
        "air_time",
        "rmse",
        leaks=("dep_time", "dep_delay", "arr_time", "arr_delay"),
        date="time_hour",
    ),
}

TABLES = STUDIED | FRESH


def split(table: Table, data: Path, folder: Path) -> tuple[Path, Path]:
    """Writes a seeded three quarters of the labelled rows, and the rest, as published."""
    rows = pd.read_csv(
        data / table.file,
        sep=table.delimiter,
        header=0 if table.header else None,
        dtype=str,
        keep_default_na=False,
        encoding_errors="replace",
    ).drop(columns=list(table.leaks))
    if table.header:
        rows = rows[~rows[table.label].isin(["", "NA"])]
    held = np.random.default_rng(1).random(len(rows)) < 0.25
    parts = folder / "training.csv", folder / "test.csv"
    for part, chosen in zip(parts, (~held, held), strict=True):
        rows[chosen].to_csv(part, sep=table.delimiter, header=table.header, index=False)
    return parts


def read(table: Table, part: Path) -> pd.DataFrame:
    """A part as an analyst would prepare it: numbers without units, and a date with its parts."""
    header = 0 if table.header else None
    rows = pd.read_csv(part, sep=table.delimiter, header=header, skipinitialspace=True)
    if not table.header:
        rows = rows.rename(columns=lambda at: f"c{at + 1}")
    for name in table.units:
        rows[name] = pd.to_numeric(rows[name].str.split(" ").str[0], errors="coerce")
    if table.date:
        dates = pd.to_datetime(rows[table.date], dayfirst=table.day_first, utc=True)
        rows[table.date] = (dates - pd.Timestamp(0, tz="UTC")) / pd.Timedelta(days=1)
        rows["date's month"] = dates.dt.month_name()
        rows["date's weekday"] = dates.dt.day_name()
    return rows.drop(columns=list(table.ignore))
