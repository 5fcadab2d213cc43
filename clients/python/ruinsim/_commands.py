"""The commands run, solve and fit, as functions."""
from __future__ import annotations

import atexit
import json
import math
import os
import shutil
import tempfile
from pathlib import Path
from typing import Mapping, Sequence, Union

import pandas as pd

from ._program import InputError, call
from ._results import Fit, Result

PathName = Union[str, "os.PathLike[str]"]
Scenario = Union[PathName, Mapping[str, object]]
Flag = Union[PathName, float, bool, None]


def run(scenario: Scenario, *, paths: float | None = None, seed: int | None = None,
        set: Mapping[str, object] | None = None, out: PathName | None = None,
        charts: bool = True, progress: bool = True, **flags: Flag) -> Result:
    """Finds any optima, simulates, and cross-checks against the formulas.

    `scenario` is a bundled name, a path or a dict. `set` overrides its values, as in {"surplus.initial": 5}.
    `out` keeps the output folder. Any other keyword is a flag of the command, such as `save_paths=3`.
    """
    return _result("run", scenario, set or {}, out, charts, progress, {"paths": paths, "seed": seed, **flags})


def solve(scenario: Scenario, *, set: Mapping[str, object] | None = None, out: PathName | None = None,
          charts: bool = True, progress: bool = True, **flags: Flag) -> Result:
    """Gives the formulas and the optima by formula, without simulation. The arguments are those of `run`."""
    return _result("solve", scenario, set or {}, out, charts, progress, flags)


def fit(claims: PathName | pd.DataFrame | pd.Series | Mapping[str, Sequence[object]], *, column: str | None = None,
        date_column: str | None = None, out: PathName | None = None,
        charts: bool = True, progress: bool = True, **flags: Flag) -> Fit:
    """Fits claim sizes and seasons to a listing, which is a file, a frame, or a dict of columns.

    Any other keyword is a flag of the command, such as `threshold=50000`; `from_` stands for `--from`.
    Without `out`, the fitted scenario lasts until Python exits.
    """
    if out is None:
        out = tempfile.mkdtemp(prefix="ruinsim-")
        atexit.register(shutil.rmtree, out, ignore_errors=True)
    folder = Path(out).absolute()
    given = b""
    if isinstance(claims, (str, os.PathLike)):
        name = os.fspath(claims)
    else:
        name, given = "-", _as_listing(pd.DataFrame(claims))
        flags = {"decimal": "point", **flags}
    flags = {"column": column, "date_column": date_column, "out": folder, "no_charts": not charts, **flags}
    printed = call(["fit", *_words(flags), "--", name], given, progress)
    return Fit(folder, _summary(printed))


def _result(command: str, scenario: Scenario, settings: Mapping[str, object], out: PathName | None,
            charts: bool, progress: bool, flags: Mapping[str, Flag]) -> Result:
    if flags.get("shard"):
        raise InputError("a shard has no result of its own; use the command for shards, and `ruinsim merge`")
    if isinstance(scenario, Mapping):
        name, given = "-", json.dumps(_plain(scenario), indent=1, ensure_ascii=False).encode()
    else:
        name, given = os.fspath(scenario), b""
    overrides = [f"--set={path}={json.dumps(_plain(value), ensure_ascii=False)}" for path, value in settings.items()]
    with tempfile.TemporaryDirectory(prefix="ruinsim-") as scratch:
        folder = Path(scratch if out is None else out)
        words = _words({**flags, "out": folder, "no_charts": not charts})
        printed = call([command, *words, *overrides, "--", name], given, progress)
        return Result(folder, _summary(printed))


def _words(flags: Mapping[str, Flag]) -> list[str]:
    words = []
    for name, value in flags.items():
        flag = "--" + name.rstrip("_").replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words.append(f"{flag}={_plain(value)}")
    return words


def _plain(value: object) -> object:
    """Returns a value in the types of JSON. It takes NumPy's and pandas' types, paths and infinity."""
    if isinstance(value, pd.DataFrame):
        value = value.to_dict("records")
    elif hasattr(value, "tolist"):
        value = getattr(value, "tolist")()
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [_plain(item) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)  # ruinsim takes "inf" where a limit may be absent, and refuses "nan" by its key
    if value is None or isinstance(value, (str, int, float)):
        return value
    return str(value)  # such as a fraction, a decimal or a date


def _as_listing(frame: pd.DataFrame) -> bytes:
    """Writes a frame as CSV. Its index becomes a column if it has a name or holds dates."""
    if isinstance(frame.index, pd.DatetimeIndex) and frame.index.name is None:
        frame = frame.rename_axis("date")
    text: str = frame.to_csv(index=any(frame.index.names), header=not isinstance(frame.columns, pd.RangeIndex))
    return text.encode()


def _summary(printed: str) -> str:
    """Drops the closing line, which names files that may be gone."""
    summary, _, last = printed.rstrip().rpartition("\n")
    return summary if last.startswith("Wrote ") else printed
