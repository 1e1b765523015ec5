"""Picks a CPU level. The standalone application carries compiled kernels for each level."""

from __future__ import annotations

import os
import platform
import sys
from functools import cache
from pathlib import Path

_V3 = "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sse4.2"
_X86_LEVELS = {
    "x86-64-v4": f"{_V3} avx512f avx512bw avx512cd avx512dq avx512vl",
    "x86-64-v3": _V3,
}


def cpu_levels() -> dict[str, str]:
    """The CPU features that each level needs, the best level first. The last runs everywhere."""
    return {
        **(_X86_LEVELS if platform.machine().lower() in ("x86_64", "amd64") else {}),
        "generic": "",
    }


def settings_for(level: str) -> dict[str, str]:
    """The environment variables that make numba compile for a CPU level.

    They list the features, because numba would otherwise add those of the CPU at hand.
    """
    features = ",".join(f"+{each}" for each in cpu_levels()[level].split())
    return {"NUMBA_CPU_NAME": level, "NUMBA_CPU_FEATURES": features}


@cache
def shipped_folder() -> Path | None:
    """The folder of the kernels shipped for this CPU, or None when running from source.

    It also sets numba's CPU level, so call it before numba compiles or loads anything.
    """
    if not getattr(sys, "frozen", False):
        return None
    from llvmlite.binding import get_host_cpu_features

    try:
        present = {name for name, there in get_host_cpu_features().items() if there}
    except RuntimeError:
        present = set()
    level = next(
        name for name, needed in cpu_levels().items() if present.issuperset(needed.split())
    )
    if os.environ.get("NUMBA_CPU_NAME") == "generic":
        level = "generic"
    os.environ.update(settings_for(level))
    return Path(getattr(sys, "_MEIPASS", ""), "kernels", level, "dcs-kernels")
