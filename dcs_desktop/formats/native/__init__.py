"""The project file, as docs/project-file.md describes it."""

from dcs_desktop.formats.native.reading import read
from dcs_desktop.formats.native.writing import dump, write

SUFFIX = ".dcsproj"

__all__ = ["SUFFIX", "dump", "read", "write"]
