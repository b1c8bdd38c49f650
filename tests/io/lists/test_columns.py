"""A column is judged by its header and its cells together, and none that could change a plan passes in silence."""

from listed import ListTest, listing


class Columns(ListTest):
    def test_the_cells_decide_between_the_meanings_of_a_header(self):
        for header, cell, clean in [
            ("Delivery time", "15", "Service"),
            ("Delivery time", "8:00-12:00", "Opening hours"),
            ("Open", "8:00", "Opens"),
            ("Open", "8-17", "Opening hours"),
            ("Closed", "12:00-13:00", "Lunch"),
            ("Schedule", "weekly", "Frequency"),
            ("Schedule", "Mon-Fri 9-5", "Opening hours"),
            ("Cycle", "B", "Week"),
            ("Wartungsintervall", "monatlich", "Frequency"),
        ]:
            with self.subTest(header=header, cell=cell):
                self.assert_twins(listing(header, cell), listing(clean, cell))

    def test_a_column_that_is_not_used_gets_the_flag_that_uses_it(self):
        for header, cell, flag in [
            ("Zq", "every 2 weeks", "frequency=Zq"),
            ("Zq", "9am-5pm", "windows=Zq"),
            ("Zq", "Mon/Thu", "visit_days=Zq"),
            ("Zq", "20 kg", "demand=Zq"),
            ("Zq", "20 min", "service=Zq"),
            ("Zq", "POINT (5.2 52.3)", "coordinates=Zq"),
            ("Waste (kg)", "20", "demand (kg)=Waste (kg)"),
            ("Delivery time", "10:30", "opens=Delivery time"),
            ("Status", "Inactive", "active=Status"),
            ("Class", "A", "priority=Class"),
        ]:
            with self.subTest(header=header, cell=cell):
                source = listing(header, cell)
                self.assertIn(flag, self.warnings(source))
                self.assertNotIn(flag, self.warnings(source, "--column", flag))
                self.assertNotEqual(self.customers(source, "--column", flag), self.customers(source))
                self.assertEqual(self.warnings(source, "--column", f"meta={header}"), "")

    def test_towns_and_phone_numbers_get_no_warning(self):
        header = "Town,State,Phone,Postcode,House no,Title,Annual sales,Status"
        rows = (
            "Mons,MO,0800-1234,1000-001,12a,Mrs,12000,Active",
            "Ede,SA,030-2345678,3511 AB,7,Mr,9,Active",
        )
        self.assertEqual(self.warnings(listing(header, *rows)), "")

    def test_what_is_ambiguous_names_the_cell_and_the_readings(self):
        self.assertRegex(
            self.warnings(listing("Opening hours", "9-5", "1-5")), r'row 3, column D.*"1-5".*01:00 or 13:00'
        )
        self.assertRegex(self.warnings(listing("Closed", "12-13")), '"12-13".*days.*pause=Closed')
        self.assertIn("weekdays=", self.warnings(listing("Visit days", '"1,4"')))
        self.assert_twins(listing("Day of week", '"1,4"'), listing("Days", "Mon/Thu"))
        self.expect(self.convert(listing("Frequency", "W", "M")), 2, '"monthly" or "Mon"')

    def test_an_id_column_must_tell_the_rows_apart(self):
        rows = "\nA,52.1,5.1,R1\nB,52.2,5.1,{}"
        for header, last, ids in [("Route ID", "R1", "AB"), ("Bin ID", "R2", ["R1", "R2"]), ("Bin no", "R2", "AB")]:
            customers = self.customers(f"Name,Lat,Lon,{header}" + rows.format(last))
            self.assertEqual([customer["id"] for customer in customers], list(ids))

    def test_loads_are_converted_between_cells_columns_and_flags(self):
        problem = self.problem(listing("Weight", "2 kg", "500 g", "3"), "--capacity", "1.1 t")
        self.assertEqual([one["demand"] for one in problem["customers"]], [{"kg": 2}, {"kg": 0.5}, {"kg": 3}])
        self.assertEqual(problem["vehicles"][0]["capacity"], {"kg": 1100})

    def test_numbers_that_are_no_clock_times_are_minutes(self):
        self.assert_twins(listing("Ready time,Due date", "600,967"), listing("Opening hours", "10:00-16:07"))
        self.expect(self.convert(listing("Opens,Closes", "600,1020")), 2, "add (min)")

    def test_each_language_gives_the_same_customer(self):
        clean = listing("Frequency,Days,Service,Hours,Weight (kg),Priority", "fortnightly,Tue,20,Mon-Fri 9-12,3,high")
        for header, cells in [
            (
                "Kundennr;Breite;Länge;Lieferrhythmus;Liefertag;Besuchsdauer;Öffnungszeiten;Gewicht (kg);Priorität",
                "14-tägig;Di;20;Mo-Fr 9-12 Uhr;3;hoch",
            ),
            (
                "N° client;Latitude;Longitude;Fréquence;Jour de visite;Durée;Horaires;Poids (kg);Priorité",
                "toutes les 2 semaines;mardi;20;du lundi au vendredi 9h-12h;3;haute",
            ),
            (
                "Código;Latitud;Longitud;Frecuencia;Día de visita;Tiempo de servicio;Horario;Peso (kg);Prioridad",
                "quincenal;M;20;L-V de 9 a 12;3;alta",
            ),
            (
                "Código;Latitude;Longitude;Frequência;Dia da semana;Duração;Horário;Peso (kg);Prioridade",
                "quinzenal;terça-feira;20;seg a sex das 9h às 12h;3;alta",
            ),
            (
                "Klantnummer;Breedtegraad;Lengtegraad;Frequentie;Bezoekdag;Duur;Openingstijden;Gewicht (kg);Prioriteit",
                "om de week;di;20;ma t/m vr 9.00-12.00;3;hoog",
            ),
            (
                "Codice;Latitudine;Longitudine;Frequenza;Giorno di consegna;Durata;Orario;Peso (kg);Priorità",
                "ogni 2 settimane;martedì;20;lun-ven 9-12;3;alta",
            ),
        ]:
            with self.subTest(header=header):
                self.assert_twins(f"{header}\na;52,1;5,1;{cells}", clean)

    def test_a_mapping_serves_as_a_file_and_as_a_sheet(self):
        mapping = (
            "Header,Field,Value,Means\nRonde,frequency,,\nRonde,,F2,every 2 weeks\nAbsent,service,,\n"
            "Tier,priority,gold,A\nTier,service,gold,1h\nTier,priority,tin,\nTier,service,tin,5\n"
        )
        (self.folder / "ours.csv").write_text(mapping)
        source = listing("Ronde,Tier", "f2,Gold", "weekly,tin")
        clean = self.customers(
            listing("Frequency,Priority,Service,Tier", "fortnightly,3,60,Gold", "weekly,,5,tin"),
            "--column",
            "meta=Tier",
        )
        self.assertEqual(self.customers(source, "--mapping", self.folder / "ours.csv"), clean)
        self.assertEqual(self.customers({"customers": source, "mapping": mapping}), clean)
        self.expect(self.convert(listing("Ronde", "F3"), "--mapping", self.folder / "ours.csv"), 2, '"F3"')
        (self.folder / "ours.csv").write_text("Header,Field\nRonde,freqency\n")
        self.expect(self.convert(source, "--mapping", self.folder / "ours.csv"), 2, 'did you mean "frequency"')
        self.expect(self.convert(source, "--mapping", self.folder / "none.csv"), 2, "--mapping")
