"""What the benchmarks share."""

import math
import re
from collections.abc import Sequence
from pathlib import Path


def percentile(samples: Sequence[float], rank: int) -> float:
    return sorted(samples)[math.ceil(len(samples) * rank / 100) - 1]


def peak_megabytes(process_id: int) -> float:
    """The most memory that a process has had resident. Linux only."""
    status = Path(f"/proc/{process_id}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024


def report(name: str, value: str, target: str = "", *, is_met: bool = True) -> None:
    verdict = f"  (target {target}: {'met' if is_met else 'MISSED'})" if target else ""
    print(f"{name:<58}{value}{verdict}", flush=True)
