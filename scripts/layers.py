#!/usr/bin/env python3
"""Fails if a folder of src/ includes one that the table in docs/architecture.md does not allow it, or one above it."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def read_table() -> dict[str, set[str]]:
    """What each folder may include, from the top layer down."""
    text = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    table = text[text.index("| folder in `src/`") :].split("\n\n")[0]
    rows = re.findall(r"^\| `(\w+)` \|.*\|(.*)\|$", table, re.MULTILINE)
    return {folder: set(re.findall(r"`(\w+)`", allowed)) for folder, allowed in rows}


def find_faults() -> list[str]:
    table = read_table()
    order = list(table)
    faults = [
        f"docs/architecture.md: {folder} may include {other}, which is not below it"
        for index, folder in enumerate(order)
        for other in table[folder] - set(order[index + 1 :])
    ]
    for path in sorted(ROOT.glob("src/*/**/*.[ch]pp")):
        folder = path.relative_to(ROOT / "src").parts[0]
        if folder not in table:
            faults.append(f"{path}: the table has no row for {folder}")
            continue
        included = set(re.findall(r'^#include "(\w+)/', path.read_text(encoding="utf-8"), re.MULTILINE))
        # The public headers belong to the folder that defines them.
        included = {"api" if name == "rondo" else name for name in included}
        faults += [f"{path}: {folder} may not include {other}" for other in included - table[folder] - {folder}]
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(find_faults()) or 0)
