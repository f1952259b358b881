"""The tool's commands. A keyword is the flag of that name: `hz=[1, 10]`, `add_excitation=True`, `from_="u"`."""
import functools
import os
import tempfile
import uuid
import warnings
import weakref
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _text
from ._batch import Batch, HosidfError, HosidfWarning, InputError
from ._result import Result

File = str | os.PathLike[str]

_BAD_INPUT = 2
_batch = Batch()


@functools.cache
def _scratch() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="hosidf-")


def _folder() -> Path:
    return Path(_scratch().name)


def _flags(name: str, value: Any) -> list[str]:
    flag = "--" + name.rstrip("_").replace("_", "-")
    if value is None or isinstance(value, bool):
        return [flag] if value else []
    if isinstance(value, Mapping):
        return [f"{flag}={key}={_text.expression(each)}" for key, each in value.items()]
    words = [os.fspath(value)] if isinstance(value, (str, os.PathLike)) else np.ravel(value).tolist()
    return [f"{flag}={','.join(map(str, words))}"]


def _run(words: tuple[File, ...], options: Mapping[str, Any]) -> Result:
    flags = [flag for name, value in options.items() for flag in _flags(name, value)]
    answer = _batch.ask([os.fspath(word) for word in words] + flags)
    result, errors = answer.get("result"), answer["errors"]
    if answer["exit"] == _BAD_INPUT:
        raise InputError("\n".join(errors))
    if answer["exit"] != 0 and result is None:
        raise HosidfError("\n".join(errors))
    for warning in [*answer["codedWarnings"], *({"message": error} for error in errors)]:
        warnings.warn(HosidfWarning(**warning), stacklevel=3)
    return Result({"text": answer.get("text", "")} if result is None else result, ok=answer["exit"] == 0)


def call(*words: File, **options: Any) -> Result:
    """Any command, as in `call("golden", "check", traces="traces")`. One without JSON gives its `text`."""
    return _run(words, options)


def inspect(file: File, **options: Any) -> Result:
    """The channels of a measurement file."""
    return _run(("inspect", file), options)


def frf(recording: File | Mapping[str, ArrayLike], from_: str, to: str, **options: Any) -> Result:
    """The response from one channel to another, which can be a block. Channels given as arrays need `rate`."""
    file = _text.save_table(recording, _folder()) if isinstance(recording, Mapping) else recording
    return _run(("frf", file), {"from": from_, "to": to, **options})


def fit(response: Any, **options: Any) -> Result:
    """A model with a delay, from a file or from measured data. It can be a block."""
    data = _text.response_of(response)
    return _run(("fit", response if data is None else _text.save_response(data, _folder())), options)


class Loop:
    """A reset loop. The keywords are the keys and the sections of a loop file.

    A block may also be a system of python-control or SciPy, frequency response data, a `Response`, or a result of
    `frf` or `fit`. Every command takes `set={"name": value}` and `case=N`. A mistake shows at the first command.
    """

    def __init__(self, **keys: Any) -> None:
        self._keys: dict[str, Any] | None = {"name": "loop", **keys}
        path = _folder() / f"loop-{uuid.uuid4().hex[:8]}.toml"
        self.save(path)
        weakref.finalize(self, path.unlink, missing_ok=True)
        #: The loop file, or the name of a bundled loop.
        self.path = str(path)

    @classmethod
    def load(cls, file: File) -> "Loop":
        """A loop file, which is read anew by each command, or a bundled loop by its name."""
        loop = cls.__new__(cls)
        loop._keys, loop.path = None, os.path.abspath(file) if os.path.exists(file) else os.fspath(file)
        return loop

    def save(self, file: File) -> None:
        """Writes a loop that was built here as a loop file, with its measured data beside it."""
        if self._keys is None:
            raise HosidfError(f"The loop is the file {self.path} already.")
        Path(file).write_text(_text.toml(self._keys, Path(file).parent), encoding="utf-8")

    def open(self, **options: Any) -> Result:
        """The open-loop harmonics and the margins."""
        return _run(("open", self.path), options)

    def closed(self, **options: Any) -> Result:
        """The closed-loop harmonics and peaks."""
        return _run(("closed", self.path), options)

    def resets(self, **options: Any) -> Result:
        """The frequency ranges with more than two resets a period."""
        return _run(("resets", self.path), options)

    def simulate(self, **options: Any) -> Result:
        """Simulated steady states, or a response from rest."""
        return _run(("simulate", self.path), options)

    def stability(self, **options: Any) -> Result:
        """Each stability condition, with its verdict."""
        return _run(("stability", self.path), options)

    def run(self, **options: Any) -> Result:
        """The figures of the scenarios."""
        return _run(("run", self.path), options)

    def check(self, **options: Any) -> Result:
        """The limits of the tuning problem, without a search. `ok` says whether they hold."""
        return _run(("check", self.path), options)

    def tune(self, **options: Any) -> Result:
        """The best design that the search finds. `out` names a file for it, which `Loop.load` reads."""
        return _run(("tune", self.path), options)

    def export(self, **options: Any) -> Result:
        """The sampled controller as code: in `text`, or in the file `out`."""
        return _run(("export", self.path), options)

    def verify(self, **options: Any) -> Result:
        """The accuracy gate on this loop. `ok` says whether it passed."""
        return _run(("verify", self.path), options)

    def report(self, **options: Any) -> Result:
        """Writes the loop's report into the folder `out`."""
        return _run(("report", self.path), options)

    def __repr__(self) -> str:
        return f"Loop.load({self.path!r})"
