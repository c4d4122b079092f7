# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""Let one process at a time read, change and write back the same thing."""

from __future__ import annotations

import fcntl
import hashlib
import os
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager

from ._errors import RefusedError
from ._http.ledger import open_private, private_folder
from ._names import fold
from ._run import Run

_POLL = 0.03
# A healthy holder may sit out a whole minute of pacing, however low max_wait is.
LEAST_PATIENCE = 120.0


def lock_on_name(run: Run, kind: str, name: str) -> AbstractContextManager[None]:
    # The key is no part of this: two administrators' playbooks must take turns too.
    return lock_on(run, f"{run.client.connection.url.lower()}\n{kind}\n{fold(name)}", f"the {kind} {name!r}")


@contextmanager
def lock_on(run: Run, identity: str, what: str) -> Iterator[None]:
    """Shared by all processes of this OS user. The kernel frees the lock of one that is killed."""
    with ExitStack() as stack:
        if not run.check_mode:
            name = hashlib.sha256(identity.encode("utf-8", "surrogatepass")).hexdigest()[:32]
            try:
                descriptor = open_private(os.path.join(private_folder(), f"{name}.lock"))
                stack.callback(os.close, descriptor)
                _acquire(descriptor, max(run.client.connection.max_wait, LEAST_PATIENCE), what)
            except OSError as error:
                run.warn(
                    f"Could not lock {what} ({error}), so forks that change it at once may undo each other's work. "
                    "Set TMPDIR to a writable folder, or throttle: 1 on the task."
                )
        yield


def _acquire(descriptor: int, patience: float, what: str) -> None:
    holder, since = None, 0.0
    while True:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            # Patience is for one holder, so that a long queue which keeps moving fails nobody.
            seen = os.pread(descriptor, 16, 0)
            if seen != holder:
                holder, since = seen, time.monotonic()
            elif time.monotonic() - since > patience:
                raise RefusedError(
                    f"Another process on this machine has been changing {what} for more than {patience:g} s. "
                    "Let it finish or end it, and run again."
                ) from None
            time.sleep(_POLL)
        else:
            os.pwrite(descriptor, os.urandom(16), 0)
            return
