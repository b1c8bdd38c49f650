"""Spreadsheets as files and folders, and workbooks as other programs write them."""

import json
import zipfile

from listed import inline_row, write_workbook
from program import EXAMPLES, QUICK, ProgramTest, rondo


class Spreadsheets(ProgramTest):
    def test_the_example_list_is_planned_from_flags_and_through_a_workbook(self):
        flags = ("--depot", "52.11,5.06", "--workdays", "mon-fri", "--shift", "07:30-16:30", "--vehicles", 4)
        listed = EXAMPLES / "coffee-rounds.csv"
        result = rondo("solve", listed, *flags, *QUICK, "-o", self.plan)
        self.expect(result, 0, "feasible")
        self.assertIn('only carried along: "Town", "Note"', result.stderr)
        self.expect(rondo("convert", listed, *flags, "-o", self.folder / "whole.xlsx"), 0)
        self.expect(rondo("check", self.folder / "whole.xlsx", self.plan), 0, "valid")

    def test_the_template_is_never_written_over_a_file(self):
        template = self.folder / "mine.xlsx"
        self.expect(rondo("template", "-o", template), 0)
        self.expect(rondo("solve", template, *QUICK), 0, "3 of 3 served")
        self.expect(rondo("template", "-o", template), 2, "exists already")
        self.assertIn(b"2x per week", zipfile.ZipFile(template).read("xl/comments1.xml"))

    def test_a_folder_is_a_workbook(self):
        (self.folder / "Customers.CSV").write_text("id;x;y;demand\na;3;4;2,5\n")
        (self.folder / "depots.csv").write_text("id,x,y\nbase,0,0\n")
        (self.folder / "fleet.csv").write_text("Vehicle,Capacity (kg),Cost per km\nvan,2,3\n")
        (self.folder / "settings.csv").write_text("Setting,Value\nDays,2\n")
        result = rondo("solve", self.folder, *QUICK)
        self.expect(result, 1, "at least 2.5 kg, but van holds 2")
        self.expect(rondo("solve", self.folder, *QUICK, "--capacity", 3), 0, "cost       30.00")
        self.expect(rondo("solve", self.folder, *QUICK, "--report", self.folder / "fleet.csv"), 2, "another folder")
        (self.folder / "settings.csv").write_text("Days,2\nSped,40\n")
        self.expect(rondo("solve", self.folder), 2, 'sheet "settings.csv", row 2')

    def test_cells_are_read_as_the_spreadsheet_shows_them(self):
        book = self.folder / "book.xlsx"
        header = inline_row("ID", "Name", "Lat", "Lon", "Closed", "Opens")
        cells = """<row r="5"><c s="1"><v>7</v></c><c t="s"><v>0</v></c><c><f>50+2</f><v>52</v></c><c><v>5.1</v></c>
            <c r="E5" s="2"><v>44929</v></c><c s="3"><v>0.35416666666666669</v></c></row>"""
        write_workbook(book, header + cells, "<si><r><t>Two </t></r><r><t>fonts</t></r><rPh><t>no</t></rPh></si>")
        result = rondo("convert", book, "--depot", "52,5", "--start", "2027-01-04", "-o", "-")
        expected = {"id": "007", "name": "Two fonts", "lat": 52, "lon": 5.1, "windows": [["08:30", None]]}
        self.assertEqual(
            json.loads(result.stdout)["customers"], [expected | {"by_day": {"2027-01-04": {"windows": []}}}]
        )
        write_workbook(book, header + cells.replace("<v>52</v>", ""), "<si><t>a</t></si>")
        self.expect(rondo("solve", book, "--depot", "52,5"), 2, 'sheet "Customers", row 5, column C')
