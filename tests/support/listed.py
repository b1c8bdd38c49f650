"""What the tests of lists and workbooks share."""

import json
import zipfile

from program import ProgramTest, rondo

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
JANUARY = ("--depot", "52,5", "--start", "2027-01-04", "--days", 28, "--workdays", "mon-fri", "--shift", "8-17")


def listing(header, *rows):
    """Customers a, b, ... with coordinates and these further columns."""
    return "\n".join([f"ID,Lat,Lon,{header}", *(f"{chr(97 + k)},52.{k + 1},5.1,{row}" for k, row in enumerate(rows))])


def zipped(path, parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return path


def write_workbook(path, rows, strings="", formats=(), merges=()):
    """With namespace prefixes, absolute paths, the 1904 calendar and a hidden sheet, as some exporters do.

    The styles from 4 on have the `formats`.
    """
    codes = "".join(f"<numFmt numFmtId='{165 + k}' formatCode='{code}'/>" for k, code in enumerate(formats))
    styles = "".join(f'<xf numFmtId="{number}"/>' for number in (0, 164, 14, 20, *range(165, 165 + len(formats))))
    merged = "".join(f'<mergeCell ref="{cells}"/>' for cells in merges)
    parts = {
        "xl/workbook.xml": f"""<x:workbook xmlns:x="x" xmlns:r="{RELATIONS}"><x:workbookPr date1904="1"/><x:sheets>
            <x:sheet name="Old customers" state="hidden" r:id="a"/><x:sheet name="Customers" r:id="a"/>
            </x:sheets></x:workbook>""",
        "xl/_rels/workbook.xml.rels": f"""<Relationships><Relationship Id="a" Target="/xl/data.xml"/>
            <Relationship Id="b" Type="{RELATIONS}/styles" Target="styles.xml"/>
            <Relationship Id="c" Type="{RELATIONS}/sharedStrings" Target="strings.xml"/></Relationships>""",
        "xl/styles.xml": f"""<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/>{codes}</numFmts>
            <cellXfs>{styles}</cellXfs></styleSheet>""",
        "xl/strings.xml": f"<sst>{strings}</sst>",
        "xl/data.xml": f'<x:worksheet xmlns:x="x"><x:sheetData>{rows}</x:sheetData>{merged}</x:worksheet>',
    }
    return zipped(path, parts)


def inline_row(*texts, attributes=""):
    """A text that starts with < is a cell's own XML."""
    cells = (text if text.startswith("<") else f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in texts)
    return f"<row {attributes}>{''.join(cells)}</row>"


class ListTest(ProgramTest):
    def convert(self, source, *flags, base=JANUARY):
        """The source is a path, CSV as text or bytes, or sheets of CSV by their names."""
        if isinstance(source, dict):
            folder = self.folder / f"book{len(list(self.folder.iterdir()))}"
            folder.mkdir()
            for name, text in source.items():
                (folder / f"{name}.csv").write_text(text, encoding="utf-8")
            source = folder
        elif isinstance(source, (str, bytes)):
            (self.folder / "list.csv").write_bytes(source.encode() if isinstance(source, str) else source)
            source = self.folder / "list.csv"
        return rondo("convert", source, *base, *flags, "-o", "-")

    def problem(self, source, *flags, **options):
        result = self.convert(source, *flags, **options)
        self.expect(result, 0)
        return json.loads(result.stdout)

    def customers(self, source, *flags, **options):
        return self.problem(source, *flags, **options)["customers"]

    def warnings(self, source, *flags, **options):
        result = self.convert(source, *flags, **options)
        self.expect(result, 0)
        lines = [line for line in result.stderr.splitlines() if "warning" in line]
        # Most of these lists are too short to say how long a visit takes.
        return "\n".join(line for line in lines if "take no time" not in line or "base" in options)

    def assert_twins(self, source, clean):
        self.assertEqual(self.customers(source), self.customers(clean))
