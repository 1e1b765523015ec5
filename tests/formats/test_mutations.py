"""Whatever is done to a valid file, the outcome is a project or our own error."""

import random
import re

import pytest

from dcs_desktop.formats import ganttproject, msproject, native, primavera
from dcs_desktop.formats.base import FileError, Output, ReadOptions
from dcs_desktop.formats.benchmark import patterson, psplib
from dcs_desktop.formats.registry import read_file
from dcs_desktop.formats.tables import csv, workbook
from dcs_desktop.scheduling.faults import PlanError
from dcs_desktop.scheduling.solving import find_schedule
from dcs_desktop.scheduling.to_problem import to_problem
from tests.formats import samples
from tests.formats.benchmark.test_reading import RCP, SM
from tests.formats.native.every_field import VERSION_2
from tests.support import TABLES, VERSION_1, solved

WORDS = [
    b"", b"0", b"1", b"2", b"3", b"7", b"-1", b"0.5", b"99999", b"1e99", b"9" * 30, b"x", b"null", b"[]", b'"', b"\n", b",",
    b"1/0", b"2027-02-30", b"1900", b"2999", b"\xff", "²".encode(), "٣".encode(), b"NaN", b"50%",
]  # fmt: skip
ROUNDS = 400


def exported(module, path=VERSION_1):
    return module.write(Output(solved(read_file(path).project)))


SAMPLES = {
    "csv": (csv, lambda: exported(csv)),
    "csv-with-calendars": (csv, lambda: exported(csv, VERSION_2)),
    "ganttproject-csv": (csv, (TABLES / "ganttproject-export.csv").read_bytes),
    "xlsx": (workbook, lambda: exported(workbook)),
    "ods": (workbook, lambda: samples.ods([["Id", "Name", "Duration"], [1, "Dig", 2]])),
    "dcsproj-1": (native, VERSION_1.read_bytes),
    "dcsproj-2": (native, VERSION_2.read_bytes),
    "our-xml": (msproject, lambda: exported(msproject)),
    "our-xml-with-calendars": (msproject, lambda: exported(msproject, VERSION_2)),
    "xml": (msproject, samples.MSPDI.encode),
    "xer": (primavera, samples.XER.encode),
    "gan": (ganttproject, samples.GAN.encode),
    "sm": (psplib, SM.encode),
    "rcp": (patterson, RCP.encode),
}


def mutated(data, rng):
    if data.startswith(b"PK") and rng.random() < 0.9:
        parts = samples.unzipped(data)
        name = rng.choice([each for each in parts if re.search("sheet|content|Strings", each)])
        return samples.zipped({**parts, name: mutated(parts[name], rng)})
    for _ in range(rng.randint(1, 3)):
        lines, choice = data.split(b"\n"), rng.random()
        words = list(re.finditer(rb"\d+" if choice < 0.6 else rb"\w+|\W", data))
        if choice < 0.8 and words:
            word = rng.choice(words)
            data = data[: word.start()] + rng.choice(WORDS) + data[word.end() :]
        elif choice < 0.95:
            lines[rng.randrange(len(lines))] = rng.choice([b"", rng.choice(lines)])
            data = b"\n".join(lines)
        else:
            data = data[: rng.randrange(len(data) + 1)]
    return data


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_files(name):
    module, load = SAMPLES[name]
    data, outcomes = load(), set()
    for seed in range(ROUNDS):
        try:
            contents = module.read(mutated(data, random.Random(seed)), ReadOptions())
            assert (
                native.read(native.dump(contents.project), ReadOptions()).project
                == contents.project
            )
            output = Output(find_schedule(to_problem(contents.project), starts=contents.starts))
            for writer in (csv, msproject):
                writer.write(output)
            outcomes.add("project")
        except (FileError, PlanError):
            outcomes.add("error")
    assert outcomes == {"project", "error"}
