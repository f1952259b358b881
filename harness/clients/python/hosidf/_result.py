"""A command's JSON, with NumPy arrays for its numbers."""
import html
import re
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Result(Mapping[str, Any]):
    """The keys of a command's JSON as items, and as attributes in snake case.

    A list of numbers is an array. A key of the `points` is an array with one entry for each, and NaN where a point has
    no answer: `result.hz`, `result.peak.e`. `result.harmonics.e` is complex, with a column for each of `result.orders`.
    """

    def __init__(self, json: dict[str, Any], ok: bool = True) -> None:
        #: The JSON as the tool gave it.
        self.json = json
        #: False if a check failed, or a point has no answer.
        self.ok = ok

    def __getitem__(self, key: str) -> Any:
        if key in self.json:
            return _converted(key, self.json[key])
        points = self.json.get("points", [])
        if not any(key in point for point in points):
            raise KeyError(key)
        return _orders(points) if key == "orders" else _stacked(key, [point.get(key) for point in points], points)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys([*self.json, *(key for point in self.json.get("points", []) for key in point)]))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __getattr__(self, name: str) -> Any:
        key = re.sub("_(.)", lambda letter: letter[1].upper(), name)
        if name.startswith("_") or name == "json" or key not in list(self):
            raise AttributeError(name if name.startswith("_") or name == "json" else f"{name}. There are: {list(self)}")
        return self[key]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(re.sub("([A-Z])", r"_\1", key).lower() for key in self)]

    def harmonic(self, signal: str, order: int = 1) -> NDArray[np.complex128]:
        """One harmonic of a signal, such as "e", at each frequency."""
        return np.asarray(self["harmonics"][signal][:, list(self["orders"]).index(order)])

    def table(self) -> list[dict[str, Any]]:
        """The result as rows of plain values, as `pandas.DataFrame` takes them."""
        lists = [self.json[key] for key in ("points", "scenarios", "conditions", "checks", "channels", "regions")
                 if self.json.get(key)]
        if lists:
            return [_flat(row) for row in lists[0]]
        return [{"key": key, "value": value} for key, value in _flat(self.json).items()]

    def plot(self, axes: Any = None) -> Any:
        """Draws a sweep, a measured response or a trace with matplotlib, and gives the axes."""
        if "points" not in self.json and "signals" not in self.json:
            raise TypeError("This result has no curve. A command that can draw one takes out='plot.svg'.")
        if axes is None:
            from matplotlib import pyplot
            axes = pyplot.subplots()[1]
        if "signals" in self.json:
            for name, values in self["signals"].items():
                axes.plot(self["seconds"], values, label=name)
        elif "harmonics" in self:
            signal = "l" if "l" in self["harmonics"] else "e"
            for order in self["orders"][:3]:
                axes.loglog(self["hz"], abs(self.harmonic(signal, order)), label=f"harmonic {order} of {signal}")
            axes.loglog(self["hz"], self["peak"][signal], "k--", label=f"peak of {signal}")
        elif "re" in self:
            axes.loglog(self["hz"], np.hypot(self["re"], self["im"]), label="magnitude")
            axes.loglog(self["hz"], self["uncertainty"], ".", label="uncertainty")
        axes.set(xlabel="time (s)" if "signals" in self.json else "frequency (Hz)", title=self.json.get("loop", ""))
        axes.legend()
        return axes

    def _cells(self) -> list[list[str]]:
        rows = self.table()
        names = list(dict.fromkeys(name for row in rows for name in row))
        return [names, *([f"{x:.5g}" if isinstance(x := row.get(name, ""), float) else str(x) for name in names]
                         for row in rows)]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells)]
        return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)

    def _repr_html_(self) -> str:
        rows = ("".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
                for i, row in enumerate(self._cells()) for tag in ["td" if i else "th"])
        return "<table>" + "".join(f"<tr>{row}</tr>" for row in rows) + "</table>"


def _is_number(value: Any) -> bool:
    return value is None or type(value) in (int, float)


def _converted(key: str, value: Any) -> Any:
    if isinstance(value, dict):
        return Result({name: _complex(part) for name, part in value.items()} if key == "harmonics" else value)
    if isinstance(value, list):
        return np.array(value, float) if all(map(_is_number, value)) else [_converted("", item) for item in value]
    return value


def _complex(values: list[Any]) -> NDArray[Any]:
    """Pairs are complex numbers. The uncertainties of harmonics are real."""
    array = np.array(values, float)
    return np.asarray(array @ [1, 1j]) if array.ndim == 2 else array


def _orders(points: list[dict[str, Any]]) -> NDArray[Any]:
    return np.array(sorted({order for point in points for order in point.get("orders", [])}))


def _stacked(key: str, values: list[Any], points: list[dict[str, Any]]) -> Any:
    """One key of all the points as a column."""
    if any(isinstance(value, dict) for value in values):
        names = dict.fromkeys(name for value in values if value for name in value)
        parts = {name: [(value or {}).get(name) for value in values] for name in names}
        return Result({name: _by_order(part, points) if key == "harmonics" else _stacked(name, part, points)
                       for name, part in parts.items()})
    if all(map(_is_number, values)):
        return np.array(values, float)
    return values if all(isinstance(value, str) for value in values) else [_converted(key, value) for value in values]


def _by_order(rows: list[Any], points: list[dict[str, Any]]) -> NDArray[Any]:
    """An even order that a point does not list is zero there."""
    orders, given = _orders(points), [None if row is None else _complex(row) for row in rows]
    table = np.full((len(rows), len(orders)), np.nan, next(row.dtype for row in given if row is not None))
    for line, row, point in zip(table, given, points):
        if row is not None:
            line[orders <= point["orders"][-1]] = 0
            line[np.searchsorted(orders, point["orders"][:len(row)])] = row
    return table


def _flat(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat |= _flat(value, f"{prefix}{key}.")
        elif not isinstance(value, (list, np.ndarray)):
            flat[prefix + key] = value
    return flat
