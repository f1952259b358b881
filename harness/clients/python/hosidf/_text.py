"""Spells Python's values as the tool reads them. It knows no key of a loop file: the tool checks those."""
import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._batch import InputError
from ._result import Result


@dataclass(frozen=True)
class Response:
    """A measured response as a block: complex values at frequencies in Hz, perhaps with their standard deviations."""

    hz: ArrayLike
    values: ArrayLike
    uncertainty: ArrayLike | None = None


def response_of(value: Any) -> Response | None:
    """The data of a `Response`, a result of `frf`, or python-control's frequency response data."""
    if isinstance(value, Result) and "re" in value:
        return Response(value["hz"], value["re"] + 1j * value["im"], value["uncertainty"])
    if hasattr(value, "omega") and hasattr(value, "ninputs"):
        _require_single(value)
        return Response(value.omega / (2 * np.pi), np.ravel(value.frdata if hasattr(value, "frdata") else value.fresp))
    return value if isinstance(value, Response) else None


def save_table(columns: Mapping[str, ArrayLike], folder: Path) -> Path:
    """Writes columns as CSV. The name comes from the content, so the tool keeps its fit for equal data."""
    arrays = [np.ravel(column) for column in columns.values()]
    if len({len(array) for array in arrays}) != 1 or any(map(np.iscomplexobj, arrays)):
        raise InputError(f"{', '.join(columns)} must be real and equally long.")
    rows = (",".join(map(repr, row)) for row in np.column_stack(arrays).astype(float).tolist())
    text = "\n".join([",".join('"' + name.replace('"', '""') + '"' for name in columns), *rows, ""]).encode()
    path = folder / f"data-{hashlib.sha256(text).hexdigest()[:12]}.csv"
    if not path.exists():
        path.write_bytes(text)
    return path


def save_response(data: Response, folder: Path) -> Path:
    values = np.asarray(data.values, complex)
    stated = {} if data.uncertainty is None else {"uncertainty": data.uncertainty}
    return save_table({"frequency (Hz)": data.hz, "re": values.real, "im": values.imag, **stated}, folder)


def expression(value: Any) -> str:
    """A number, a text, a fit, or a system of python-control or SciPy, as an expression in s."""
    if isinstance(value, Result) and "expression" in value:
        return str(value["expression"])
    if not hasattr(value, "dt"):
        return value if isinstance(value, str) else _numbers(value)
    if value.dt:
        raise InputError("A block must be continuous. A loop states its clock under sampling.")
    _require_single(value)
    if hasattr(value, "A"):
        matrices = (value.A, value.B, value.C, value.D)
        return f"ss({', '.join(map(_numbers, matrices))})" if np.size(value.A) else _numbers(value.D)
    if hasattr(value, "gain") and hasattr(value, "to_zpk"):
        return f"zpk({_numbers(value.zeros)}, {_numbers(value.poles)}, {_numbers(value.gain)})"
    return f"tf({_numbers(np.ravel(value.num))}, {_numbers(np.ravel(value.den))})"


def toml(document: Mapping[str, Any], folder: Path) -> str:
    """Nested mappings as a loop file. Measured data go into files in the folder."""
    def spell(key: str, value: Any) -> str:
        if (data := response_of(value)) is not None:
            return _quoted(save_response(data, folder).name) if key == "frf" else spell(key, {"frf": data})
        if isinstance(value, os.PathLike) or (isinstance(value, str) and key in ("frf", "file", "psd")):
            return _quoted(os.path.abspath(value))
        if isinstance(value, Mapping) and not isinstance(value, Result):
            return "{ " + ", ".join(lines(value)) + " }"
        if isinstance(value, (np.ndarray, np.generic)):
            return spell(key, value.tolist())
        if isinstance(value, (list, tuple)):
            return "[" + ", ".join(spell(key, item) for item in value) + "]"
        return str(value).lower() if isinstance(value, (bool, int, float)) else _quoted(expression(value))

    def lines(table: Mapping[str, Any]) -> list[str]:
        return [f"{_quoted(key)} = {spell(key, value)}" for key, value in table.items() if value is not None]

    sections = {key: value for key, value in document.items() if isinstance(value, Mapping)}
    top = lines({key: value for key, value in document.items() if key not in sections})
    return "\n".join([*top, *("\n".join(["", f"[{_quoted(key)}]", *lines(sections[key])]) for key in sections), ""])


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _numbers(value: Any) -> str:
    array = np.atleast_2d(value)
    if array.dtype.kind not in "iufc":
        raise InputError(f"A {type(value).__name__} is no number, text, system or measured response.")
    return "[" + "; ".join(", ".join(map(repr, row)) for row in array.tolist()) + "]"


def _require_single(system: Any) -> None:
    counts = [getattr(system, "n" + side, None) or getattr(system, side, 1) for side in ("inputs", "outputs")]
    if counts != [1, 1]:
        raise InputError("A block has one input and one output.")
