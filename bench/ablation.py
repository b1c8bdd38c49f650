"""What each part of the search is worth, by a fractional factorial design.

Each part is on in half of the settings, and any two parts meet in all four ways equally often. So every run counts
toward every part's estimate, which takes far fewer runs than switching one part at a time does.
"""

import math
import statistics
from pathlib import Path

PARTS = (
    "selection",
    "partition_crossover",
    "route_exchange",
    "adaptation",
    "infeasible_share",
    "day_moves",
    "tail_swaps",
    "districts",
    "folding",
)


def design() -> list[tuple[str, ...]]:
    """The parts that are on in each of 32 settings. No part's effect is mixed with that of a pair of others."""
    masks = [mask for mask in range(32) if mask.bit_count() % 2][: len(PARTS)]
    return [
        tuple(part for part, mask in zip(PARTS, masks, strict=True) if (setting & mask).bit_count() % 2)
        for setting in range(32)
    ]


def table(gaps: list[tuple[Path, tuple[str, ...], float]]) -> str:
    """Compares the runs with and without each part, given each run's problem, parts and gap."""
    usual = {problem: statistics.mean(gap for other, _, gap in gaps if other == problem) for problem, _, _ in gaps}
    lines = ["| part | mean gap with it | without it | difference, in points | its standard error |", "|---" * 5 + "|"]
    mean = statistics.mean(usual.values())
    for part in PARTS:
        on, off = ([gap - usual[p] for p, parts, gap in gaps if (part in parts) == side] for side in (True, False))
        error = math.sqrt(statistics.variance(on) / len(on) + statistics.variance(off) / len(off))
        with_it, without = mean + statistics.mean(on), mean + statistics.mean(off)
        lines.append(f"| {part} | {with_it:.2f}% | {without:.2f}% | {with_it - without:+.2f} | {error:.2f} |")
    return "\n".join(lines)
