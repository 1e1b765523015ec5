import re

import pytest

import run
from dcs_desktop import cli


@pytest.fixture
def bare_linux(monkeypatch):
    commands = []
    monkeypatch.setattr(run.sys, "platform", "linux")
    monkeypatch.setattr(run, "can_load", lambda library: library != "libxcb-cursor.so.0")
    monkeypatch.setattr(run.shutil, "which", lambda name: name if name == "apt-get" else None)
    monkeypatch.setattr(run.subprocess, "call", lambda command, **_: commands.append(command) or 0)
    return commands


def test_root_gets_qts_libraries_installed(bare_linux, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: 0, raising=False)
    run.prepare_qt()
    assert bare_linux[-1][:2] == ["apt-get", "install"]
    assert bare_linux[-1][-1] == "libxcb-cursor0"


def test_others_get_the_exact_command(bare_linux, monkeypatch):
    monkeypatch.setattr(run.os, "geteuid", lambda: 1000, raising=False)
    with pytest.raises(SystemExit, match=r"sudo apt-get install -y libxcb-cursor0$"):
        run.prepare_qt()
    assert bare_linux == []


@pytest.mark.parametrize(("user", "installs"), [(0, 1), (1000, 0)])
def test_java_is_installed_once_where_it_can_be_and_is_never_a_condition(
    bare_linux, monkeypatch, tmp_path, user, installs
):
    monkeypatch.setattr(run.os, "geteuid", lambda: user, raising=False)
    monkeypatch.setattr(run, "VENV", tmp_path)
    monkeypatch.setattr(
        run.subprocess, "call", lambda command, **_: bare_linux.append(command) or 1
    )
    monkeypatch.delenv("JAVA_HOME", raising=False)
    run.prepare_java()
    run.prepare_java()
    assert sum("default-jre-headless" in each for each in bare_linux) == installs


def test_every_dcs_command_is_passed_on(capsys):
    with pytest.raises(SystemExit):
        cli.main(["--help"])
    assert tuple(re.findall(r"^    (\w+)", capsys.readouterr().out, re.M)) == run.DCS_COMMANDS


def test_a_misspelt_command_is_named(capsys):
    assert run.main(["slove", "plan.csv"]) == 2
    said = capsys.readouterr().err
    assert said.startswith('There is no command "slove"')
    assert all(each in said for each in run.DCS_COMMANDS)
