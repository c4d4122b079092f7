# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Local files that are private, whole and versioned."""

from __future__ import annotations

import contextlib
import hashlib
import json
import os
import re
import tempfile
from typing import Any

from ._errors import StorageError
from ._names import fold


def safe_file_name(text: str) -> str:
    """A file name that stays in its folder and that no other text maps to, even where case is ignored."""
    if re.fullmatch(r"[a-z0-9][a-z0-9@._+-]{0,119}", text):
        return text
    readable = re.sub(r"[^a-z0-9@_+-]+", "_", text.lower()).lstrip("-")[:80]
    return f"{readable}={hashlib.sha256(text.encode('utf-8', 'surrogatepass')).hexdigest()[:12]}"


def account_file(folder: str, username: str, uuid: str) -> str:
    """With the UUID in the name, a second account with the same username gets a second file."""
    return os.path.join(folder, f"{safe_file_name(fold(username))}--{safe_file_name(uuid)}.json")


def prepare_folder(folder: str, option: str, check_mode: bool = False) -> None:
    """Make the folder, mode 0700 where it is new, and prove that a file can be written in it.

    Check mode makes nothing. It tries the nearest folder that exists, with a file that has no name.
    """
    tried = os.path.abspath(folder)
    try:
        if check_mode:
            while not os.path.lexists(tried):
                tried = os.path.dirname(tried)
        else:
            _make_private(tried)
        with tempfile.TemporaryFile(dir=tried) as probe:
            probe.write(b"probe")
            probe.flush()
    except OSError as error:
        raise StorageError(f"Cannot write in {folder}: {error.strerror}. Set {option} to a writable folder.") from None


def write_private(path: str, content: bytes) -> None:
    """Replace the file in one step, with mode 0600. After a crash it is either the old one or the new one."""
    folder = os.path.dirname(os.path.abspath(path))
    draft = None
    try:
        _make_private(folder)
        descriptor, draft = tempfile.mkstemp(dir=folder, prefix=".", suffix=".tmp")
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        os.replace(draft, path)
    except OSError as error:
        if draft:
            with contextlib.suppress(OSError):
                os.unlink(draft)
        raise StorageError(
            f"Cannot write {path}: {error.strerror}. Check the folder's permissions and space."
        ) from None


def remove(path: str) -> None:
    try:
        os.unlink(path)
    except FileNotFoundError:
        return
    except OSError as error:
        raise StorageError(f"Cannot remove {path}: {error.strerror}. Check the folder's permissions.") from None


def versioned(kind: str, version: int, content: dict[str, Any]) -> dict[str, Any]:
    return {"format": f"accessops.tenable.{kind}", "version": version, **content}


def write_document(path: str, kind: str, version: int, content: dict[str, Any]) -> None:
    text = json.dumps(versioned(kind, version, content), indent=2, ensure_ascii=False) + "\n"
    # A lone surrogate cannot be UTF-8; written with a backslash it is JSON's own escape.
    write_private(path, text.encode("utf-8", "backslashreplace"))


def read_document(path: str, kind: str, version: int) -> dict[str, Any] | None:
    """What ``write_document`` wrote, in this format version or an earlier one. None if the file is missing."""
    try:
        with open(path, "rb") as file:
            document = json.loads(file.read())
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise StorageError.unusable(path, f"cannot be read: {error.strerror}", "Check its permissions.") from None
    except ValueError:
        raise StorageError.unusable(path, "is damaged: it is not JSON", "Restore it, or move it away.") from None
    is_ours = isinstance(document, dict) and document.get("format") == f"accessops.tenable.{kind}"
    if not is_ours or not isinstance(document.get("version"), int):
        fault = f"is not one of this collection's {kind} files"
        raise StorageError.unusable(path, fault, "Move it away, or name another path.")
    if document["version"] > version:
        fault = f"has format version {document['version']}, from a newer release"
        raise StorageError.unusable(path, fault, "Upgrade the collection.")
    return {key: value for key, value in document.items() if key not in ("format", "version")}


def _make_private(folder: str) -> None:
    # os.makedirs gives its mode to the last folder only.
    if not os.path.isdir(folder):
        _make_private(os.path.dirname(folder))
        try:
            os.mkdir(folder, 0o700)
        except FileExistsError:
            if not os.path.isdir(folder):
                raise
