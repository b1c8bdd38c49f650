"""Lists in legacy code pages keep their names."""

from listed import ListTest, listing


class Encodings(ListTest):
    def test_code_pages_are_recognised(self):
        for encoding, name in [
            ("gbk", "北京市朝阳区"),
            ("cp932", "東京ストア"),
            ("cp949", "서울특별시 강남구"),
            ("big5", "台北市信義區"),
            ("cp1251", "Магазин Ромашка"),
            ("cp1250", "Żabka Łódź"),
            ("cp1252", "INFORMAÇÃO São João Müßig 5 m³ à £3"),
            ("cp850", "Bäckerei Müller"),
            ("mac_roman", "Café Müller"),
        ]:
            with self.subTest(encoding=encoding):
                self.assertEqual(self.customers(listing("Name", name).encode(encoding))[0]["name"], name)

    def test_the_user_can_name_the_code_page(self):
        source = listing("Name", "Şişli").encode("cp1254")
        self.assertIn("--encoding", self.warnings(source))
        self.assertEqual(self.customers(source, "--encoding", "CP1254")[0]["name"], "Şişli")
        self.expect(self.convert(source, "--encoding", "nonsense"), 2, "--encoding")

    def test_the_padding_of_fixed_width_exports_is_dropped(self):
        self.assert_twins(listing("Name", "Shop\0\0"), listing("Name", "Shop"))
