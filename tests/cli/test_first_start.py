"""`dcs` from source, before its kernels are compiled."""

import json
import os
import signal
import subprocess
import sys

import pytest

from dcs_desktop.assets import EXAMPLES
from dcs_desktop.cli import main, waiting
from dcs_desktop.formats.registry import read_file
from dcs_desktop.scheduling import searching, solving
from solver.runtime.cache import DETAILED
from solver.search import warmup
from tests.analysis.risk.support import SHAKY
from tests.support import ROOT

LIBRARY = EXAMPLES["Community library"]
MISSED_PIN = "Id,Name,Duration,Predecessors,Pinned start\n1,Dig,3,,\n2,Pour,1,1,2"
PRIORITIES = """Id,Name,Duration,Predecessors,Resources,Priority
1,Urgent,2,,B,900
2,Usual,3,,A;B,500
3,Last,3,2,B,100"""
MODE_WITH_LEAVE = """Id,Name,Mode,Duration,Resources
1,Lift,By hand,30,Crew
1,,By crane,3,Crane

Resource,Capacity,Leave
Crew,1,
Crane,1,2027-03-02 to 2027-03-03

Setting,Value
Start date,2027-03-01"""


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


@pytest.fixture
def without_detailed(monkeypatch):
    """Pretends that the detailed kernels are missing, and lists what is then compiled."""
    compiled = []
    monkeypatch.setattr(warmup, "_loaded", warmup._loaded - {DETAILED})
    for module in (warmup, solving, searching):
        monkeypatch.setattr(module, "is_filled", lambda name: name != DETAILED)
    monkeypatch.setattr(waiting, "compile_apart", lambda name, _: compiled.append(name))
    return compiled


def test_kernels_that_only_turn_out_to_be_needed_are_announced(without_detailed, capsys, tmp_path):
    (path := tmp_path / "plan.csv").write_text(MISSED_PIN)
    assert main(["solve", str(path), "--schedules", "50"]) == 0
    err = capsys.readouterr().err
    assert without_detailed == [DETAILED]
    assert err.index("A first schedule: 4 days") < err.index("the solver for detailed plans")


def test_a_chosen_mode_waits_for_no_other_kernels(without_detailed, capsys, tmp_path):
    (path := tmp_path / "plan.csv").write_text(MODE_WITH_LEAVE)
    assert main(["solve", str(path), "--schedules", "50", "--json"]) == 0
    assert (json.loads(capsys.readouterr().out)["makespan"], without_detailed) == (5, [])


def test_priorities_count_whether_or_not_the_solver_is_compiled(monkeypatch, tmp_path):
    (path := tmp_path / "plan.csv").write_text(PRIORITIES)
    monkeypatch.setattr(solving, "is_filled", lambda _: False)
    schedule = solving.saved_schedule(read_file(path).project, {}, levelled=True)
    assert min(schedule.starts, key=schedule.starts.get) == "1"


def test_ctrl_c_while_compiling_the_safer_search_keeps_the_simulation(
    without_detailed, monkeypatch, capsys, tmp_path
):
    (path := tmp_path / "plan.csv").write_text(SHAKY)

    def press_ctrl_c(name, _):
        without_detailed.append(name)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(waiting, "compile_apart", press_ctrl_c)
    assert main(["risk", str(path), "--safer", "--runs", "100", "--json"]) == 0
    assert (json.loads(capsys.readouterr().out)["runs"], without_detailed) == (100, [DETAILED])
