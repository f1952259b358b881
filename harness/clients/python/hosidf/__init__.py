"""Reset control loops from Python. Every number comes from the hosidf tool, which runs beside the interpreter.

>>> import hosidf
>>> loop = hosidf.Loop(reset={"base": "1/s", "gamma": 0}, blocks={"plant": "1/(s + 1)"})
>>> loop.closed(hz=[0.1, 1], set={"gamma": 0.2}).peak.e  # doctest: +SKIP
"""
from ._batch import HosidfError, HosidfWarning, InputError, ToolNotFoundError
from ._commands import Loop, call, fit, frf, inspect
from ._result import Result
from ._text import Response

__all__ = [
    "HosidfError", "HosidfWarning", "InputError", "Loop", "Response", "Result", "ToolNotFoundError",
    "call", "fit", "frf", "inspect",
]
