"""Finds the program, runs it, and turns its exit status into an exception."""
from __future__ import annotations

import codecs
import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from importlib import metadata
from pathlib import Path
from typing import Sequence

BAD_INPUT, DISAGREES, INTERRUPTED = 2, 3, 130
PREFIX = "ruinsim: "


class RuinsimError(Exception):
    """ruinsim could not finish. The message is its own."""


class InputError(RuinsimError, ValueError):
    """ruinsim refused a scenario, a listing or an option."""


class CrossCheckWarning(UserWarning):
    """A formula and the simulation disagree. The result is returned, and its `table` says where."""


def find() -> str:
    """Returns the program that came in this module's wheel, or else the one on the PATH."""
    name = "ruinsim.exe" if os.name == "nt" else "ruinsim"
    places = [Path(__file__).parent.parent / "bin" / name]  # where `pip install --target` puts it
    try:
        places += [Path(str(file.locate())) for file in metadata.files("ruinsim") or [] if file.name == name]
    except metadata.PackageNotFoundError:
        pass
    for place in places:
        if place.is_file():
            return str(place)
    if found := shutil.which("ruinsim"):
        return found
    raise RuinsimError("the ruinsim program is not on the PATH; install the wheel for this platform, which holds it")


def call(words: Sequence[str], given: bytes, progress: bool) -> str:
    """Runs the program with `given` on its standard input, and returns its standard output."""
    with tempfile.TemporaryDirectory(prefix="ruinsim-") as scratch:
        source, printed, said = (Path(scratch, name) for name in ("in", "out", "err"))
        source.write_bytes(given)
        with source.open("rb") as stdin, printed.open("wb") as stdout, said.open("wb") as stderr:
            child = subprocess.Popen([find(), *words], stdin=stdin, stdout=stdout, stderr=stderr)
        try:
            status = _follow(child, said, progress)
        except BaseException:
            _stop(child)
            raise
        # The reason for a failure is the last thing said, and may span lines.
        reason = ("\n" + said.read_text("utf-8", "replace")).rpartition("\n" + PREFIX)[2].strip()
        if status == DISAGREES:
            warnings.warn(reason, CrossCheckWarning, stacklevel=4)
        elif status == BAD_INPUT:
            raise InputError(reason)
        elif status == INTERRUPTED:
            raise KeyboardInterrupt(reason)
        elif status != 0:
            raise RuinsimError(reason or f"ruinsim ended with the status {status}")
        return printed.read_text("utf-8")


def _follow(child: subprocess.Popen[bytes], said: Path, progress: bool) -> int:
    """Waits for the child, and copies what it says to `sys.stderr`, which a notebook shows."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    with said.open("rb") as log:
        while True:
            try:
                status = child.wait(timeout=0.25)
            except subprocess.TimeoutExpired:
                status = None
            if progress and not status:
                print(decoder.decode(log.read()), end="", file=sys.stderr, flush=True)
            if status is not None:
                return status


def _stop(child: subprocess.Popen[bytes]) -> None:
    """Ends the child, giving it time to save a checkpoint."""
    try:
        try:
            child.wait(timeout=0.5)  # a terminal's Ctrl-C has reached it too, and a second signal would lose the save
        except subprocess.TimeoutExpired:
            child.terminate()
            child.wait(timeout=10)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()
