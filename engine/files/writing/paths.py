"""Where a file goes: its name, the form that its ending asks for, and saving it."""

import re
from collections.abc import Collection
from pathlib import Path, PurePath

from engine.common import listed
from engine.errors import InputError
from engine.files.reading.source import FilePath

_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def file_name(*words: str, suffix: str) -> str:
    """A name that every file system takes."""
    stem = re.sub(r"\W+", "-", " ".join(words)).strip("-")[:80]
    stem = stem.encode()[:200].decode(errors="ignore") or "slotwise"
    return (f"{stem}-file" if _DEVICES.fullmatch(stem) else stem) + suffix


def ending_of(path: FilePath, known: Collection[str]) -> str:
    """A name without an ending gets CSV."""
    suffix = PurePath(path).suffix.lower() or ".csv"
    if suffix not in known:
        raise InputError(f"cannot write {suffix}; the endings are {listed(known)}", str(path))
    return suffix


def check_writable(path: FilePath) -> None:
    """Refuse, before any long work, a path that could not be written."""
    if Path(path).is_dir():
        raise InputError("is a folder, and a file's name is needed", str(path))
    if not Path(path).absolute().parent.is_dir():
        raise InputError("cannot be written: its folder does not exist", str(path))


def save(path: FilePath, data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"cannot be written ({error.strerror})", str(path)) from error
