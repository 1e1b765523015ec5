"""Reading and writing bytes, with errors that a planner can act on."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
from contextlib import suppress
from pathlib import Path

from dcs_desktop.formats.base import FileError
from dcs_desktop.model.limits import MOST_FILE_BYTES

TOO_LARGE = f"The file holds more than the limit of {MOST_FILE_BYTES // 10**6} MB."

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk is full",
    errno.EROFS: "the folder is read-only",
    errno.EACCES: "it or its folder is read-only, or another program has it open",
    errno.ENOENT: "its folder does not exist",
    errno.EISDIR: "it is a folder",
}


def read_bytes(path: Path) -> bytes:
    """A file's bytes. Raises `FileError` if it cannot be read or is over the size limit."""
    try:
        if path.stat().st_size > MOST_FILE_BYTES:
            raise FileError(TOO_LARGE)
        with path.open("rb") as file:
            # A pipe has no size to check first.
            data = file.read() if path.is_file() else file.read(MOST_FILE_BYTES + 1)
    except FileNotFoundError:
        raise FileError("There is no such file.") from None
    except OSError as error:
        cause = "it is a folder" if path.is_dir() else error.strerror
        raise FileError(f"It cannot be read: {cause}.") from None
    if len(data) > MOST_FILE_BYTES:
        raise FileError(TOO_LARGE)
    return data


def write_bytes(path: Path, data: bytes) -> None:
    """Writes a file atomically, or raises `FileError`.

    Leaves either the old file or the new one, whole and on the disk, whatever happens.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".dcs-{secrets.token_hex(4)}.tmp")
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, "")
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0, error.strerror)
        raise FileError(f"It cannot be written: {cause}. Nothing was changed.", str(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()
    _flush_folder(target.parent)


def _flush_folder(folder: Path) -> None:
    """Syncs a folder, so that a rename in it survives a crash.

    Windows cannot open a folder, and needs no such step.
    """
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
