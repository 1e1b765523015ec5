"""What `dcs` does while the user waits: it answers Ctrl+C, and says when it is compiling."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from dcs_desktop.cli.terminal import without_progress_bar
from dcs_desktop.scheduling.compiling import compiling_notice
from solver.search.warmup import compile_apart


@contextmanager
def interruptible(stop: threading.Event) -> Iterator[None]:
    """Makes Ctrl+C set `stop`, so that the search ends and keeps its best schedule."""
    usual = signal.signal(signal.SIGINT, lambda *_: stop.set())
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def compile_aloud(kernel_set: str) -> None:
    """Compiles a set of kernels, and says so. Ctrl+C raises KeyboardInterrupt at once."""
    notice = compiling_notice(kernel_set)
    with interruptible(stop := threading.Event()), without_progress_bar():
        print(f"dcs: {notice[0].lower()}{notice[1:]}", file=sys.stderr, flush=True)
        compile_apart(kernel_set, stop.is_set)
    if stop.is_set():
        raise KeyboardInterrupt
