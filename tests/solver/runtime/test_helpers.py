import os
import subprocess
from contextlib import suppress

from solver.runtime.helpers import running_helper, start_helper


def test_a_helper_finds_our_modules_and_not_the_files_of_the_working_folder(tmp_path):
    (tmp_path / "solver.py").write_text("raise SystemExit(7)")
    (tmp_path / "hashlib.py").write_text("raise SystemExit(8)")
    with start_helper("solver.runtime.cache", cwd=tmp_path, stderr=subprocess.PIPE) as process:
        assert process.communicate() == (None, b"")
    assert process.returncode == 0


def test_ctrl_c_ends_a_helper_too():
    with (
        suppress(KeyboardInterrupt),
        running_helper("solver.proofs.examiner", stdin=subprocess.PIPE) as process,
    ):
        raise KeyboardInterrupt
    assert process.wait(60) == (1 if os.name == "nt" else -9)
