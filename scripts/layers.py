#!/usr/bin/env python3
"""Holds the includes of src/ to the two tables in docs/architecture.md, and the folders of tests/ to those of src/."""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOST_FILES = 24
# Of the layers from `api` down, these may include only the public headers.
ON_PUBLIC_INTERFACE = {"python", "cli", "server"}
# These folders of tests/ are about the whole program, or hold data.
UNMIRRORED = {"docs", "fuzz", "outside", "stored", "support", "threads"}


def read_table(header: str) -> list[list[list[str]]]:
    """Gives the names in backticks, for each row and each cell of the table with this header."""
    text = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    rows = text[text.index(header) :].split("\n\n")[0].splitlines()[2:]
    return [[re.findall(r"`([\w/]+)`", cell) for cell in row.strip("|").split("|")] for row in rows]


def read_layers() -> dict[str, set[str]]:
    """Gives the layers that each layer may include, from the top down. All may include `base`."""
    return {row[0][0]: {*row[-1], "base"} - {row[0][0]} for row in read_table("| folder in `src/`")}


def read_subfolders() -> list[str]:
    """A subfolder may include those of its layer that come before it. The layer's own files stand above them all."""
    return [row[0][0] for row in read_table("| subfolder ")]


def include_faults(path: Path, layers: dict[str, set[str]], subfolders: list[str]) -> list[str]:
    folder = path.parent.relative_to(ROOT / "src").as_posix()
    layer = folder.split("/")[0]
    if layer not in layers or (folder != layer and folder not in subfolders):
        return [f"{path}: docs/architecture.md has no row for {folder}"]
    own = [name for name in subfolders if name.startswith(f"{layer}/")] + [layer]
    below = own[: own.index(folder) + 1]
    included = set(re.findall(r'^#include "([\w/.]+)/', path.read_text(encoding="utf-8"), re.MULTILINE))
    if layer in ON_PUBLIC_INTERFACE:
        inner = sorted(included - {"rondo", *below} - (layers[layer] & ON_PUBLIC_INTERFACE))
        return [f"{path}: {folder} may include only the public headers, not {name}" for name in inner]
    # The public headers belong to the layer that defines them.
    included = {"api" if name == "rondo" else name for name in included}
    forbidden = sorted(name for name in included if name not in below and name.split("/")[0] not in layers[layer])
    return [f"{path}: {folder} may not include {name}" for name in forbidden]


def folder_faults(sources: list[Path]) -> list[str]:
    folders = [path.parent for path in sources]
    faults = [
        f"{folder}: has over {MOST_FILES} files; split it by role"
        for folder in sorted(set(folders))
        if folders.count(folder) > MOST_FILES
    ]
    for path in sorted([*ROOT.glob("tests/**/*_test.cpp"), *ROOT.glob("tests/**/test_*.py")]):
        folder = path.parent.relative_to(ROOT / "tests")
        if not folder.parts or (folder.parts[0] not in UNMIRRORED and not (ROOT / "src" / folder).is_dir()):
            faults.append(f"{path}: its folder mirrors none of src/")
    return faults


def find_faults() -> list[str]:
    layers, subfolders = read_layers(), read_subfolders()
    order = list(layers)
    faults = [
        f"docs/architecture.md: {layer} may include {other}, which is not below it"
        for index, layer in enumerate(order)
        for other in layers[layer] - set(order[index + 1 :])
    ]
    sources = sorted(ROOT.glob("src/*/**/*.[ch]pp"))
    for path in sources:
        faults += include_faults(path, layers, subfolders)
    return faults + folder_faults(sources)


if __name__ == "__main__":
    sys.exit("\n".join(find_faults()) or 0)
