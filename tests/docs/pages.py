"""The pages of the manual, taken apart into blocks, links and headings."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCED = re.compile(r"^( *)```([^\n]*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)


@dataclass
class Block:
    place: str
    language: str
    file: str
    text: str


def blocks(page):
    text = page.read_text()
    for found in FENCED.finditer(text):
        language, _, file = found[2].partition(" file=")
        line = text.count("\n", 0, found.start()) + 1
        yield Block(f"{page.name}:{line}", language, file, re.sub(rf"(?m)^{found[1]}", "", found[3]))


def prose(page):
    return FENCED.sub("", page.read_text())


def links(page):
    return re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose(page))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)$", prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def shows(expected, printed):
    """Whether the lines were printed one after another. Numbers and spaces may differ, and ... stands for anything."""

    def plain(text):
        lines = (" ".join(re.sub(r"\d+([.,:]\d+)*", "0", line).split()) for line in text.splitlines())
        return "\n".join(filter(None, lines))

    pieces = (re.escape(piece.strip()) for piece in plain(expected).split("..."))
    return re.search(".*".join(pieces), plain(printed), re.DOTALL) is not None
