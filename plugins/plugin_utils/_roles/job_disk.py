# Copyright (c) AccessOps contributors
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""AWX throws a job's disk away, so a summary must not send its reader to a file there."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any


def is_on_job_disk(path: str | Path) -> bool:
    # ansible-runner sets this to <the job's folder>/artifacts/<id>, and starts the job in its project.
    artifacts = os.environ.get("AWX_ISOLATED_DATA_DIR")
    return Path(path).resolve().is_relative_to(Path(artifacts).resolve().parent.parent if artifacts else Path.cwd())


def without_lost_files(result: Mapping[str, Any], role: str, paths: Mapping[str, Any]) -> dict[str, Any]:
    """The result of a role in an AWX job. ``paths`` are the role's output files and folders, by option."""
    lines = list(result.get("summary_text", ()))
    for option, path in paths.items():
        if not path or not is_on_job_disk(path):
            continue
        # The path of the file, or of any file in the folder.
        mention = re.compile(re.escape(str(path)) + r"(\S*\w)?")
        found = [number for number, line in enumerate(lines) if mention.search(line)]
        if found:
            lines = [mention.sub("a file that is not kept", line) for line in lines]
            lines.insert(
                found[-1] + 1,
                f"This job keeps no files. Its result is in the artifact {role}_report. "
                f"To keep the files, set {role}_{option} to a path on a volume.",
            )
    return {**result, "summary_text": lines} if lines else dict(result)
