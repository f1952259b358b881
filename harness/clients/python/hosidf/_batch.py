"""Finds the tool, and keeps one `hosidf batch` running."""
import atexit
import contextlib
import json
import os
import shlex
import shutil
import subprocess
import threading
from pathlib import Path
from typing import Any


class HosidfError(Exception):
    """A command gave no result. The message is the tool's."""


class InputError(HosidfError, ValueError):
    """A loop, a file or an option is wrong."""


class ToolNotFoundError(HosidfError):
    """The hosidf tool is not installed, or does not run."""


class HosidfWarning(UserWarning):
    """Something limits a result. `code` names the cause, and never changes."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


INSTALL = (
    "Install a wheel of this package that carries the tool, or put hosidf on the PATH as its README says, "
    "or name it in the environment variable HOSIDF."
)


def find_tool() -> list[str]:
    """The command in HOSIDF, the tool that came in the wheel, or the one on the PATH."""
    if named := os.environ.get("HOSIDF"):
        return [named] if os.path.isfile(named) else [word.strip('"') for word in shlex.split(named, posix=False)]
    if found := shutil.which("hosidf", path=Path(__file__).with_name("tool")) or shutil.which("hosidf"):
        return [found]
    raise ToolNotFoundError(f"The hosidf tool is not found. {INSTALL}")


class Batch:
    """One process that answers requests in turn. It starts anew if it has ended, or the folder has changed."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._place: tuple[int, str] | None = None
        self._count = 0
        self._lock = threading.Lock()
        atexit.register(self.close)

    def ask(self, args: list[str]) -> dict[str, Any]:
        """The answer to a command line. Ctrl+C stops the command, and leaves the process and its fits."""
        with self._lock:
            process = self._running()
            assert process.stdout
            self._count += 1
            try:
                self._send({"id": self._count, "args": args})
                for line in process.stdout:
                    # The answer to an interrupted request comes first, perhaps without its start.
                    with contextlib.suppress(ValueError):
                        answer = json.loads(line)
                        if isinstance(answer, dict) and answer.get("id") == self._count:
                            return answer
            except KeyboardInterrupt:
                self._send({"cancel": True})
                raise
            self.close()
            raise HosidfError(f"hosidf batch ended with exit code {process.returncode} before it answered.")

    def close(self) -> None:
        process, self._process = self._process, None
        # A forked child must leave its parent's process alone.
        if process and self._place and self._place[0] == os.getpid():
            process.kill()
            process.communicate()

    def _send(self, request: dict[str, Any]) -> None:
        assert self._process and self._process.stdin
        with contextlib.suppress(OSError):  # A process that has ended shows when its answer is read.
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()

    def _running(self) -> "subprocess.Popen[bytes]":
        place = (os.getpid(), os.getcwd())
        if self._process is None or self._process.poll() is not None or place != self._place:
            self.close()
            command = find_tool()
            try:
                # In a group of its own, it does not get the terminal's Ctrl+C.
                self._process = subprocess.Popen(
                    [*command, "batch"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0))
            except OSError as error:
                raise ToolNotFoundError(f"{command[0]} does not run: {error.strerror}. {INSTALL}") from error
            self._place = place
        return self._process
