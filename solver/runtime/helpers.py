"""Starts the processes that prove, compile, convert and draw."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

_ROOT = str(Path(__file__).parents[2])


def start_helper(
    module: str, *arguments: str, variables: Mapping[str, str] | None = None, **options: Any
) -> subprocess.Popen[bytes]:
    """Runs one of our modules as a program. `options` are Popen's; unnamed streams lead nowhere.

    The standalone application has no `-m`, and finds the module by DCS_ROLE: see `bundle/start.py`.
    """
    environment, command = {**os.environ, **(variables or {})}, [sys.executable]
    if getattr(sys, "frozen", False):
        environment["DCS_ROLE"] = module.rpartition(".")[2]
    else:
        # Without -P, a user's file in the working folder could stand in for a module.
        command += ["-P", "-m", module]
        paths = _ROOT, environment.get("PYTHONPATH")
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    streams: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
    return subprocess.Popen(
        [*command, *arguments],
        env=environment,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        **streams | options,
    )


@contextmanager
def running_helper(
    module: str, *arguments: str, **options: Any
) -> Iterator[subprocess.Popen[bytes]]:
    """Like `start_helper`, but the process is ended however the block is left."""
    with start_helper(module, *arguments, **options) as process:
        try:
            yield process
        finally:
            process.kill()
