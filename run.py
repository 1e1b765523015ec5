#!/usr/bin/env python3
"""Sets up what DCS Desktop needs, in .venv beside this file, and runs it.

python3 run.py [FILE]      open the application
python3 run.py test [...]  run the tests
python3 run.py lint        run ruff, mypy and import-linter
python3 run.py build       build the standalone application, in dist/
python3 run.py set-up      only install what those three need
python3 run.py solve ...   or convert, bottlenecks, tradeoff, risk or check: the `dcs` commands
"""

import ctypes
import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from typing import List, NoReturn, Sequence

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
DCS_COMMANDS = ("solve", "convert", "bottlenecks", "tradeoff", "risk", "check")

# What Qt loads on Linux: each library, with its package on Debian and Ubuntu.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def say(message: str) -> None:
    """Prints a message on standard error."""
    print(message, file=sys.stderr, flush=True)


def set_up(*command: object) -> None:
    """Runs a set-up step. Its output goes to standard error, which leaves `--json` clean."""
    words = [str(word) for word in command]
    environment = dict(os.environ, DEBIAN_FRONTEND="noninteractive")
    if subprocess.call(words, stdin=subprocess.DEVNULL, stdout=sys.stderr, env=environment):
        sys.exit("Set-up failed at: " + " ".join(words))


def install_system_packages(packages: Sequence[str], needs: Sequence[str]) -> None:
    """Installs `packages` with apt-get if run as root; else exits, saying what to install.

    `needs` names the same libraries or packages for systems without apt-get.
    """
    if shutil.which("apt-get") is None:
        quoted = " ".join(f"'{name}()(64bit)'" if ".so" in name else name for name in needs)
        hint = "sudo dnf install " + quoted if shutil.which("dnf") else ", ".join(needs)
        sys.exit("Install what is missing with your package manager, then try again:\n  " + hint)
    if os.geteuid() != 0:
        command = "sudo apt-get update && sudo apt-get install -y " + " ".join(packages)
        sys.exit("Some system packages are missing. Run this, then try again:\n  " + command)
    say("Installing " + " ".join(packages))
    subprocess.call(["apt-get", "update", "-qq"], stdout=sys.stderr)
    set_up("apt-get", "install", "-y", "-qq", "--no-install-recommends", *packages)


def can_load(library: str) -> bool:
    """Whether the system can load the shared library of this name."""
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def prepare_qt() -> None:
    """On Linux, installs or asks for the missing system libraries that Qt needs."""
    if sys.platform.startswith("linux"):
        missing = [library for library in QT_LIBRARIES if not can_load(library)]
        if missing:
            install_system_packages([QT_LIBRARIES[library] for library in missing], missing)


def prepare_java() -> None:
    """Installs Java, which only .mpp, .mpx and P6's XML need, if that takes no questions.

    It is tried once, so that a computer without a network is not held up at every start.
    """
    tried = VENV / "tried-java"
    if shutil.which("java") or os.environ.get("JAVA_HOME") or tried.exists():
        return
    if shutil.which("apt-get") and os.geteuid() == 0:
        tried.touch()
        try:
            install_system_packages(["default-jre-headless"], [])
        except SystemExit:
            say("Java could not be installed. All works but opening .mpp, .mpx and P6's XML.")


def has_pip() -> bool:
    """Whether .venv has a Python that can import pip."""
    probe = [str(PYTHON), "-c", "import pip"]
    return PYTHON.exists() and subprocess.call(probe, stderr=subprocess.DEVNULL) == 0


def create_environment() -> None:
    """Creates .venv afresh, first installing or asking for Python's venv package if need be."""
    say("Creating " + str(VENV))
    if subprocess.call([sys.executable, "-c", "import ensurepip"], stderr=subprocess.DEVNULL):
        package = "python{}.{}-venv".format(*sys.version_info)
        install_system_packages([package], ["python3-pip"])
    set_up(sys.executable, "-m", "venv", "--clear", VENV)


def prepare_environment(extra: str = "") -> None:
    """Installs the project into .venv, with the optional dependencies named by `extra`.

    Installs again only if the requirements have changed, or the folder has moved.
    """
    recipe = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    stamp = hashlib.sha256(recipe + os.fsencode(ROOT)).hexdigest()[:16]
    if PYTHON.exists() and any(VENV.glob(f"installed-{stamp}-{extra or '*'}")):
        return
    if not has_pip():
        create_environment()
    say("Installing the Python packages. This takes a minute, once.")
    project = f"{ROOT}[{extra}]" if extra else ROOT
    constraints = ROOT / "constraints.txt"
    set_up(PYTHON, "-m", "pip", "install", "-q", "--constraint", constraints, "--editable", project)
    (VENV / f"installed-{stamp}-{extra}").touch()


def prepare_build() -> None:
    """Installs PyInstaller and, on Linux, the tools that it and the Java runtime need."""
    prepare_environment("build")
    if sys.platform.startswith("linux"):
        if not shutil.which("objdump"):
            install_system_packages(["binutils"], ["binutils"])
        if not (shutil.which("jlink") or os.environ.get("JAVA_HOME")):
            install_system_packages(["default-jdk-headless"], ["java-devel", "java-jmods"])


def hand_over(*arguments: str) -> NoReturn:
    """Runs the environment's Python with `arguments`, in place of this process.

    Signals and the exit status pass through.
    """
    command = [str(PYTHON), *arguments]
    if os.name == "nt":
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def lint() -> int:
    """Runs ruff, mypy and import-linter, and returns the worst exit status."""
    checks = (
        ["-m", "ruff", "check"],
        ["-m", "ruff", "format", "--check"],
        ["-m", "mypy"],
        ["-c", "from importlinter.cli import lint_imports_command as lint; lint()"],
    )
    return max(abs(subprocess.call([str(PYTHON), *check], cwd=ROOT)) for check in checks)


def main(arguments: List[str]) -> int:
    """Sets up what the command in `arguments` needs, and runs it."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("DCS Desktop needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    if command in DCS_COMMANDS:
        prepare_environment()
        prepare_java()
        hand_over("-P", "-m", "dcs_desktop.cli", *arguments)
    if arguments[1:] and command.isalpha() and command not in ("test", "build", "lint", "set-up"):
        say('There is no command "{}".\n\n{}'.format(command, __doc__))
        return 2
    if command == "lint":
        prepare_environment("lint")
        return lint()
    prepare_qt()
    if command == "set-up":
        prepare_environment("lint")
        prepare_environment("test")
        prepare_build()
        return 0
    if command == "build":
        prepare_build()
        os.chdir(ROOT)
        hand_over("-m", "bundle")
    if command == "test":
        prepare_environment("test")
        prepare_java()
        os.chdir(ROOT)
        hand_over("-m", "pytest", *arguments[1:])
    prepare_environment()
    prepare_java()
    hand_over("-P", "-m", "dcs_desktop.ui.app", *arguments)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
