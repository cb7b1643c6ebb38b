"""Result folders as pandas data frames."""

import json
import re
import subprocess
import tempfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _program
from ._errors import InputError, warn
from ._program import StrPath

if TYPE_CHECKING:
    from pandas import DataFrame

_VERSION = 1
_RUN_TABLES = ("slots", "trades")
_SWEEP_TABLES = ("runs", "means", "differences", "paired")

# Without this, a cloud named 007 would become a number.
_TEXT_COLUMNS = dict.fromkeys(("cloud", "buyer", "seller", "from", "job_type", "group", "error"), str)

# The apostrophe that keeps a spreadsheet from running a name as a formula.
_GUARD = re.compile(r"^'(?='*[=+\-@\t\r])")


@dataclass(repr=False, eq=False)
class Results:
    """The results in one folder. Each of `tables` is also an attribute, as in `results.clouds`.

    Attributes:
        tables: Data frames, with columns in snake case.
        summary: The content of summary.json, if the folder is that of a run.
        parts: The runs in subfolders of a comparison, such as "baseline".
        warnings: What to know before trusting the figures.
    """

    tables: dict[str, "DataFrame"] = field(default_factory=dict)
    summary: dict[str, Any] | None = None
    parts: dict[str, "Results"] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def __getattr__(self, name: str) -> "DataFrame":
        tables = vars(self).get("tables", {})
        if name not in tables:
            raise AttributeError(f"These results have no table {name!r}. They have: {', '.join(tables)}.")
        return tables[name]

    def __repr__(self) -> str:
        return f"Results(tables={list(self.tables)}, parts={list(self.parts)})"


def run(
    scenario: StrPath | None = None,
    *,
    mechanism: str | None = None,
    seed: int | None = None,
    slots: int | None = None,
    changes: Mapping[str, object] | None = None,
    plugins: Iterable[StrPath] = (),
    baseline: bool = False,
    trades: bool = False,
    out: StrPath | None = None,
    force: bool = False,
) -> Results:
    """Does `fedsim run` with these flags, and loads its results. Without `out`, no files are kept."""
    _pandas()
    with tempfile.TemporaryDirectory() as scratch:
        folder = scratch if out is None else out
        command = _program.command(
            "run", scenario, changes, plugins,
            mechanism=mechanism, seed=seed, slots=slots, baseline=baseline, trades=trades, out=folder, force=force)
        ended = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
        if ended.returncode != 0:
            raise _program.failure(ended.returncode, ended.stderr)
        results = _read(Path(folder))

    # Those about the comparison with the baseline are in no run's file.
    printed = re.findall("^warning: (.*)", ended.stderr, re.MULTILINE)
    results.warnings = list(dict.fromkeys(results.warnings + printed))
    warn(results.warnings)
    return results


def load(folder: StrPath) -> Results:
    """Reads what `run`, `compare` or `sweep` wrote with `--out`."""
    results = _read(Path(folder))
    warn(results.warnings)
    return results


def _read(folder: Path) -> Results:
    if (folder / "sweep.json").is_file():
        return _read_sweep(folder)
    if not (folder / "comparison.json").is_file():
        return _read_run(folder)

    runs = _json(folder / "comparison.json")["runs"]
    parts = {entry["folder"]: _read_run(folder / entry["folder"]) for entry in runs}
    results = parts.pop(".", Results())
    results.parts = parts
    results.warnings = list(dict.fromkeys(warning for part in (results, *parts.values()) for warning in part.warnings))
    results.tables["comparison"] = _frame(
        {key: value for key, value in entry.items() if key not in ("totals", "groups", "clouds")} | entry["totals"]
        for entry in runs)
    return results


def _read_sweep(folder: Path) -> Results:
    runs = [run for cell in _json(folder / "sweep.json")["cells"] for run in cell["runs"]]
    failed = sum(run["totals"] is None for run in runs)
    warnings = [f"{failed} of {len(runs)} runs failed. The means leave them out."] if failed else []
    for place in (".", *(run["folder"] for run in runs)):
        warnings += _warnings(folder / place)
    return Results(_csv_tables(folder, _SWEEP_TABLES), warnings=list(dict.fromkeys(warnings)))


def _read_run(folder: Path) -> Results:
    if not (folder / "summary.json").is_file():
        raise InputError(
            f"{folder}: there are no finished results here. Name a folder that fedsim wrote with --out. "
            "If it was interrupted, 'fedsim resume' finishes it.")
    summary = _json(folder / "summary.json")
    tables = {"totals": _frame([summary["totals"]]), "groups": _frame(summary["groups"]), "clouds": _frame(summary["clouds"])}
    return Results(tables | _csv_tables(folder, _RUN_TABLES), summary, warnings=_warnings(folder))


def _warnings(folder: Path) -> list[str]:
    path = folder / "warnings.txt"
    return path.read_text(encoding="utf-8-sig").splitlines() if path.is_file() else []


def _json(path: Path) -> dict[str, Any]:
    try:
        content: dict[str, Any] = json.loads(path.read_bytes())
        version = content["version"]
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path}: this is not as fedsim wrote it ({error!r}). Run the scenario again.") from None
    if version != _VERSION:
        raise InputError(f"{path}: its version is {version}, and this package reads {_VERSION}. Install a newer one.")
    return content


def _frame(rows: Iterable[dict[str, Any]]) -> "DataFrame":
    """A null becomes NaN, as an empty field of a CSV file does."""
    return _pandas().DataFrame([
        {re.sub("([A-Z])", r"_\1", key).lower(): float("nan") if value is None else value for key, value in row.items()}
        for row in rows])


def _csv_tables(folder: Path, names: Iterable[str]) -> dict[str, "DataFrame"]:
    return {name: _csv(path) for name in names if (path := folder / f"{name}.csv").is_file()}


def _csv(path: Path) -> "DataFrame":
    pandas = _pandas()
    table = pandas.read_csv(path, dtype=_TEXT_COLUMNS, keep_default_na=False, na_values=[""], float_precision="round_trip")
    for column in table.columns:
        if pandas.api.types.is_string_dtype(table[column].dtype):
            texts = [value for value in table[column].unique() if isinstance(value, str)]
            if guarded := {text: text[1:] for text in texts if _GUARD.match(text)}:
                table[column] = table[column].map(lambda value: guarded.get(value, value))
    if "time" in table:
        table["time"] = pandas.to_datetime(table["time"], utc=True)
    return table


def _pandas() -> Any:
    try:
        import pandas
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError("fedsim.run and fedsim.load need pandas. Install it.", name="pandas") from error
    return pandas
