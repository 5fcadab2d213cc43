"""What the commands return: their JSON, laid out as frames, with the summary and the charts."""
from __future__ import annotations

import base64
import html
import json
from pathlib import Path
from typing import Any, Iterator

import pandas as pd

Json = dict[str, Any]

FIGURES = ["quantity", "simulated", "stderr", "low", "high", "analytic", "error", "kind", "method", "z", "verdict",
           "note"]


class _Output:
    """The content of an output folder, read whole so that the folder may go."""

    def __init__(self, folder: Path, name: str, summary: str) -> None:
        #: All that the command wrote as JSON.
        self.data: Json = json.loads((folder / name).read_text("utf-8"))
        #: What the command printed.
        self.summary = summary
        #: The PNG files, by name.
        self.charts = {file.stem: file.read_bytes() for file in sorted(folder.glob("*.png"))}

    def __repr__(self) -> str:
        return self.summary

    def _repr_html_(self) -> str:
        parts = [f"<pre>{html.escape(self.summary)}</pre>"]
        for name, png in self.charts.items():
            source = "data:image/png;base64," + base64.b64encode(png).decode()
            parts.append(f'<img alt="{html.escape(name)}" src="{source}" style="width: 100%; max-width: 800px">')
        return "\n".join(parts)


class Result(_Output):
    """A run or a solve. Every frame starts with `program` and a column for each swept number."""

    def __init__(self, folder: Path, summary: str) -> None:
        super().__init__(folder, "result.json", summary)

    @property
    def table(self) -> pd.DataFrame:
        """A row for each program, point and quantity."""
        return self._frame([{**keys, **row} for keys, entry in self._entries() for row in _figures(entry)], FIGURES)

    @property
    def fan(self) -> pd.DataFrame:
        """A row for each program, point and date, with a column such as `q0.05` for each quantile."""
        rows = []
        for keys, entry in self._entries():
            if fan := entry.get("fan"):
                columns = {"time": fan["times"], **_series(fan, len(fan["times"]))}
                for i in range(len(fan["times"])):
                    rows.append({**keys, **{name: values[i] for name, values in columns.items()}})
        return self._frame(rows, ["time"])

    @property
    def lines(self) -> pd.DataFrame:
        """The exhibit of each line of business."""
        rows = [{**keys, "line": line["name"], **row}
                for keys, entry in self._entries() for line in entry.get("lines", []) for row in _figures(line)]
        return self._frame(rows, ["line", *FIGURES])

    @property
    def losses(self) -> pd.DataFrame:
        """The exhibit of each return period."""
        rows = [{**keys, "return_period": loss["return_period"], **row}
                for keys, entry in self._entries() for loss in entry.get("losses", []) for row in _figures(loss)]
        return self._frame(rows, ["return_period", *FIGURES])

    @property
    def treaties(self) -> pd.DataFrame:
        """The exhibit of each treaty, and of each layer of a tower. Both are numbered from 1."""
        rows = []
        for keys, entry in self._entries():
            for number, treaty in enumerate(entry.get("treaties") or [], 1):
                for layer, part in [(None, treaty), *enumerate(treaty.get("layers", []), 1)]:
                    place = {**keys, "treaty": number, "type": treaty["type"], "layer": layer}
                    rows += [{**place, **row} for row in _figures(part)]
        return self._frame(rows, ["treaty", "type", "layer", *FIGURES]).astype({"layer": "Int64"})

    @property
    def correlations(self) -> pd.DataFrame:
        """A row for each pair of lines, with the simulated correlation of their gross claims."""
        rows = []
        for keys, entry in self._entries():
            names = [line["name"] for line in entry.get("lines", [])]
            for line, values in zip(names, entry.get("correlations") or []):
                rows += [{**keys, "line": line, "other": other, "correlation": v} for other, v in zip(names, values)]
        return self._frame(rows, ["line", "other", "correlation"])

    @property
    def formulas(self) -> pd.DataFrame:
        """A row for each of the scenario's own formulas, at each point."""
        rows = [{**keys, **formula} for keys, entry in self._entries() for formula in entry.get("formulas", [])]
        return self._frame(rows, ["name", "quantity", "kind", "value", "z", "verdict", "relative_error", "detectable"])

    def _entries(self) -> Iterator[tuple[Json, Json]]:
        for entry in self.data["results"]:
            yield {"program": entry["program"], **(entry.get("point") or {})}, entry

    def _frame(self, rows: list[Json], columns: list[str]) -> pd.DataFrame:
        """Returns a frame that has the columns named, even if it has no rows."""
        frame = pd.DataFrame(rows)
        return frame.reindex(columns=list(dict.fromkeys(["program", *self.data.get("swept", []), *columns, *frame])))


class Fit(_Output):
    """The laws fitted to a listing."""

    def __init__(self, folder: Path, summary: str) -> None:
        super().__init__(folder, "fit.json", summary)
        #: The scenario that was written, for `run` or `solve`.
        self.scenario = folder / "scenario.yaml"

    @property
    def table(self) -> pd.DataFrame:
        """A row for each law, the best first. Its `severity` is in a scenario's form."""
        frame = pd.DataFrame(self.data["fits"])
        return frame.reindex(columns=list(dict.fromkeys(["name", "log_likelihood", "aic", *frame])))


def _figures(place: Json) -> Iterator[Json]:
    """Yields a row for each quantity of an entry, a line, a treaty or a return period."""
    simulated, analytic = place.get("simulated") or {}, place.get("analytic") or {}
    checks = {check["quantity"]: check for check in place.get("checks") or []}
    for name in {**simulated, **analytic}:
        estimate, value, check = simulated.get(name, {}), analytic.get(name, {}), checks.get(name, {})
        yield {
            "quantity": name, "simulated": estimate.get("value"), "analytic": value.get("value"),
            **{key: estimate.get(key) for key in ("stderr", "low", "high")},
            **{key: value.get(key) for key in ("error", "kind", "method")},
            "z": check.get("z"), "verdict": check.get("verdict"), "note": (place.get("notes") or {}).get(name),
        }


def _series(fan: Json, dates: int) -> dict[str, list[float]]:
    """Returns the parts of a fan that have a number for each date."""
    columns = {}
    for name, part in fan.items():
        if name.endswith("quantiles"):
            columns.update({name.removesuffix("quantiles") + "q" + level: values for level, values in part.items()})
        elif name not in ("times", "paths") and isinstance(part, list):
            columns[name] = part
    return {name: (values + [None] * dates)[:dates] for name, values in columns.items()}
