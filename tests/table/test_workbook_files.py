"""Cells are read as a spreadsheet program shows them, from .xlsx and .ods files."""

from listed import ListTest, inline_row, listing, write_workbook, zipped


def styled(style, value):
    return f'<c s="{style}"><v>{value}</v></c>'


def ods_row(*cells, attributes=""):
    """A cell is its text, or its attributes and its text."""
    pairs = (("", cell) if isinstance(cell, str) else cell for cell in cells)
    inside = "".join(f"<table:table-cell {own}><text:p>{text}</text:p></table:table-cell>" for own, text in pairs)
    return f"<table:table-row {attributes}>{inside}</table:table-row>"


class WorkbookFiles(ListTest):
    def workbook(self, *rows, **options):
        return write_workbook(self.folder / "book.xlsx", "".join(rows), **options)

    def test_number_formats(self):
        formats = ('"C"000', r"00000\-0000", '0.0" lb"', "0%", "dddd", "[h]:mm")
        cells = (styled(4, 8), "52.1", "5.1", styled(5, 1234), styled(6, 2.25), styled(7, 0.25), styled(8, 44930))
        book = self.workbook(
            inline_row("ID", "Lat", "Lon", "Zip", "Weight", "Share", "Day", "Opens", "Closes", "Service"),
            inline_row(*cells, styled(3, 44929.375), styled(9, 1.25), '<c t="d"><v>PT0H20M0S</v></c>'),
            formats=formats,
        )
        header = "ID,Lat,Lon,Zip,Weight (lb),Share,Day,Hours,Service\n"
        self.assert_twins(book, header + "C008,52.1,5.1,00000-1234,2.25,25%,Tue,09:00-30:00,20")

    def test_merged_cells_hold_for_all_that_they_cover(self):
        book = self.workbook(
            inline_row("Rounds"),
            inline_row("ID", "Lat", "Lon", "Frequency", "Mon", "Tue"),
            inline_row("a", "52.1", "5.1", "weekly", "8-12"),
            inline_row("b", "52.2", "5.1"),
            merges=("A1:F1", "D3:D4", "E3:F3"),
        )
        self.assert_twins(book, listing("Frequency,Hours", "weekly,Mon-Tue 8-12", "weekly,"))

    def test_hidden_rows_and_formulas_without_results_are_doubted(self):
        header = inline_row("ID", "Lat", "Lon", "Service")
        book = self.workbook(
            header, inline_row("a", "52.1", "5.1", "<c><f>B2</f><v>0</v></c>", attributes='hidden="1"')
        )
        self.assertRegex(self.warnings(book), "(?s)hidden.*row 2.*formula")
        self.assertEqual(
            self.warnings(self.workbook(header, inline_row("a", "52.1", "5.1", "<c><f>5</f><v>5</v></c>"))), ""
        )

    def test_an_ods_file(self):
        def number(value, shown):
            return f'office:value-type="float" office:value="{value}"', shown

        minutes = ('office:value-type="time" office:time-value="PT00H20M00S" table:number-rows-spanned="2"', "00:20")
        date = ('office:value-type="date" office:date-value="2026-12-28"', "28.12.26")
        marks = ('table:number-columns-repeated="2"', "x<office:annotation><text:p>Ask</text:p></office:annotation>")
        rows = (
            ods_row("ID", "Lat", "Lon", "Service", "Last<text:s/>visit", "Mon", "Tue"),
            ods_row(number(7, "007"), number(52.125, "52,13"), number(5.1, "5,10"), minutes, date, marks),
            ods_row("b", number(52.2, "52,2"), number(5.1, "5,1"), attributes='table:visibility="filter"'),
            ods_row(('table:number-columns-repeated="16384"', ""), attributes='table:number-rows-repeated="1048570"'),
        )
        book = zipped(
            self.folder / "book.ods",
            {"content.xml": f'<d><table:table table:name="A">{"".join(rows)}</table:table></d>'},
        )
        self.assert_twins(
            book, "ID,Lat,Lon,Service,Last visit,Days\n007,52.125,5.1,20,2026-12-28,Mon/Tue\nb,52.2,5.1,20,,"
        )
        self.assertIn("row 3", self.warnings(book))
        self.expect(
            self.convert(zipped(book, {"content.xml": "<d><text:p>A letter</text:p></d>"})), 2, "without sheets"
        )
