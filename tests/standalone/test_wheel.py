import os
import shutil
import subprocess
import sys

from dcs_desktop.ui.shell.help import PAGES
from solver.runtime import cache
from tests.support import ROOT


def test_the_wheel_runs_outside_the_checkout_with_its_examples_and_manual(tmp_path):
    target = tmp_path / "site"
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", target, ROOT],
        check=True,
    )
    # Spares a compile, and shows that the kernels' sources arrived unchanged.
    shutil.copytree(cache.folder(), tmp_path / "dcs-kernels")
    script = (
        "from dcs_desktop import assets, cli; print(assets.DOCS);"
        "cli.main(['solve', str(assets.EXAMPLES['Worked example']), '--time', '0.2'])"
    )
    environment = {**os.environ, "PYTHONPATH": str(target), "NUMBA_CACHE_DIR": str(tmp_path)}
    out = subprocess.run(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=environment,
        capture_output=True,
        text=True,
    ).stdout
    assert out.startswith(str(target / "dcs_desktop" / "docs"))
    assert "44 days" in out
    assert all((target / "dcs_desktop" / "docs" / f"{page}.md").exists() for page in PAGES)
