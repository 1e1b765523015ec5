"""`dcs` from source, before its kernels are compiled."""

import json
import os
import signal
import subprocess
import sys

import pytest

from dcs_desktop.assets import EXAMPLES
from dcs_desktop.cli import main, waiting
from solver.runtime.cache import DETAILED
from solver.search import warmup
from tests.support import ROOT

LIBRARY = EXAMPLES["Community library"]
MISSED_PIN = "Id,Name,Duration,Predecessors,Pinned start\n1,Dig,3,,\n2,Pour,1,1,2"


@pytest.fixture
def cold_dcs(tmp_path):
    def start(*arguments):
        return subprocess.Popen(
            [sys.executable, "-m", "dcs_desktop.cli", *map(str, arguments)],
            env={**os.environ, "NUMBA_CACHE_DIR": str(tmp_path / "cache")},
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            cwd=ROOT,
        )

    return start


def interrupted(process):
    """What it prints, given Ctrl+C as soon as it says that it is compiling."""
    with process:
        said = ""
        while "compiling" not in said:
            said += (line := process.stderr.readline())
            assert line, said
        process.send_signal(signal.SIGINT)
        out, rest = process.communicate(timeout=60)
    return out, said + rest


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGINT to send")
def test_ctrl_c_while_compiling_keeps_the_first_schedule(cold_dcs, tmp_path):
    process = cold_dcs("solve", LIBRARY, "--json", "-o", tmp_path / "out.csv")
    out, err = interrupted(process)
    assert (process.returncode, json.loads(out)["makespan"]) == (0, 109)
    assert err.index("109 days") < err.index("dcs: compiling the solver. This happens once.")
    assert "Opening day" in (tmp_path / "out.csv").read_text("utf-8-sig")
    assert not list(tmp_path.glob("cache/*/*.complete"))


@pytest.mark.skipif(os.name == "nt", reason="Windows has no SIGINT to send")
def test_ctrl_c_while_compiling_ends_other_commands_quietly(cold_dcs):
    process = cold_dcs("bottlenecks", LIBRARY)
    assert interrupted(process) == ("", "dcs: compiling the solver. This happens once.\n")
    assert process.returncode == 130


def test_convert_gives_the_same_schedule_without_compiling(cold_dcs, tmp_path):
    cold, warm, again = (tmp_path / f"{name}.csv" for name in ("cold", "warm", "again"))
    warmup.load_kernels()
    assert main(["convert", str(LIBRARY), str(warm)]) == 0
    for source, target in ((LIBRARY, cold), (warm, again)):
        assert "compiling" not in cold_dcs("convert", source, target).communicate()[1]
        assert target.read_bytes() == warm.read_bytes()


def test_kernels_that_only_turn_out_to_be_needed_are_announced(monkeypatch, capsys, tmp_path):
    (path := tmp_path / "plan.csv").write_text(MISSED_PIN)
    compiled = []
    monkeypatch.setattr(warmup, "_loaded", warmup._loaded - {DETAILED})
    monkeypatch.setattr(warmup, "is_filled", lambda name: name != DETAILED)
    monkeypatch.setattr(waiting, "compile_apart", lambda name, _: compiled.append(name))
    assert main(["solve", str(path), "--schedules", "50"]) == 0
    err = capsys.readouterr().err
    assert compiled == [DETAILED]
    assert err.index("A first schedule: 4 days") < err.index("the solver for detailed plans")
