"""Coordinates from addresses, against a stand-in for Nominatim."""

import contextlib
import itertools
import json
import os
import pty
import subprocess

from program import RONDO, ProgramTest, rondo
from stand_ins import ADDRESS_LIST, Search, place, start_server


class Geocoder(ProgramTest):
    def setUp(self):
        super().setUp()
        self.server = start_server(self, Search)
        self.list = self.folder / "list.csv"
        self.list.write_text(ADDRESS_LIST)
        self.environment = os.environ | {"RONDO_CACHE": str(self.folder / "cache")}

    def convert(self, *flags, depot="52,5", url=None, rate=("--geocoder-rate", 1000)):
        flags = ["--geocoder", url or self.server.url, *rate, *(["--depot", depot] if depot else []), *flags]
        return rondo("convert", self.list, "-o", "-", *flags, env=self.environment)

    def places(self, result, kind="customers"):
        self.expect(result, 0)
        return {site["id"]: (site.get("lat"), site.get("lon")) for site in json.loads(result.stdout)[kind]}

    def test_no_server_is_the_default(self):
        self.expect(rondo("solve", self.list, "--depot", "52,5"), 2, "add --geocoder URL")

    def test_a_server_with_https_needs_a_trusted_certificate(self):
        certificate = self.folder / "certificate.pem"
        url = start_server(self, Search, certificate).url
        self.expect(self.convert(url=url), 3, "set SSL_CERT_FILE")
        self.environment["SSL_CERT_FILE"] = str(certificate)
        self.assertEqual(self.places(self.convert(url=url))["exact"], (52.1, 5.1))

    def test_an_address_without_a_town_is_doubted(self):
        self.list.write_text("ID,Street,Town\na,Main Street 4,\nb,Main Street 6,Ede\n")
        self.assertIn('1 address(es), such as "Main Street 4" in row 2, seem to name no town', self.convert().stderr)

    def test_each_address_is_asked_once_and_each_doubt_is_listed(self):
        result = self.convert()
        places = self.places(result)
        self.assertEqual(
            [places[id] for id in ("exact", "twin", "signs", "nowhere")],
            [(52.1, 5.1), (52.1, 5.1), (52.11, 5.12), (None, None)],
        )
        doubts = [line.split("list.csv: ")[1] for line in result.stderr.splitlines() if "the address" in line]
        self.assertEqual(len(doubts), 4)
        for doubt, text in zip(
            doubts,
            ["row 4: .*50 km away", "row 5: .*only the area", "row 6: .*only the street", "row 7: .*not found"],
            strict=True,
        ):
            self.assertRegex(doubt, text)
        self.assertEqual(self.places(self.convert()), places)
        self.assertEqual(len(self.server.requests), 6)
        self.assertRegex(self.server.requests[0]["agent"], r"^rondo/\d")

    def test_by_default_requests_are_a_second_apart_even_after_a_fault(self):
        self.list.write_text("\n".join(ADDRESS_LIST.splitlines()[:3]))
        self.server.faults = [(429, "")]
        self.expect(self.convert(rate=()), 0)
        pauses = [later["at"] - earlier["at"] for earlier, later in itertools.pairwise(self.server.requests)]
        self.assertEqual([pause >= 1 for pause in pauses], [True, True])

    def test_a_place_that_has_coordinates_is_not_sent(self):
        self.list.write_text(
            'ID,Lat,Lon,Adresse\nknown,52,5.2,Secret Street 1\nset,,,Secret Street 2\nnew,,,"Depot Way 9, Oakham"\n'
        )
        places = self.places(self.convert("--set", "customers.set.lat=52.3", "--set", "customers.set.lon=5.3"))
        self.assertEqual(places, {"known": (52, 5.2), "set": (52.3, 5.3), "new": (52.09, 5.11)})
        self.assertEqual(len(self.server.requests), 1)

    def test_columns_with_other_names_can_be_named(self):
        self.list.write_text("ID,Whereabouts,Hamlet\na,Long Street 5,Oakham\n")
        self.expect(self.convert(), 2, "--column meta.street=HEADER")
        named = self.convert("--column", "meta.street=Whereabouts", "--column", "meta.town=Hamlet")
        self.assertEqual(self.places(named), {"a": (52.14, 5.18)})
        self.list.write_text("ID,Street,Town,State\na,Long Street 5,Oakham,good\n")
        self.assertEqual(self.places(self.convert("--column", "meta=State")), {"a": (52.14, 5.18)})

    def test_depots_and_homes_may_be_addresses_but_must_be_found(self):
        self.assertEqual(self.places(self.convert(depot="Depot Way 9, Oakham"), "depots"), {"depot": (52.09, 5.11)})
        self.expect(self.convert(depot="No Way 1"), 2, '--depot: the address "No Way 1" was not found')
        self.list = self.folder / "firm"
        self.list.mkdir()
        (self.list / "customers.csv").write_text(ADDRESS_LIST)
        (self.list / "vehicles.csv").write_text("Driver,Street,Town\nAnn,Depot Way 9,Oakham\n")
        self.assertEqual(self.places(self.convert(depot=None), "depots"), {"Ann home": (52.09, 5.11)})

    def test_a_failure_is_status_3_and_keeps_what_was_found(self):
        secret = self.server.url.replace("//", "//me:hunter2@") + "/search?key=hunter3"
        for faults, cause in (
            ([(200, "[]"), (403, "<html>")], "HTTP status 403"),
            ([(200, '[{"lat": "x"}]')], "not Nominatim's"),
        ):
            self.server.faults = faults
            result = self.convert(url=secret)
            self.expect(result, 3, cause)
            self.assertNotIn("hunter", result.stderr)
        self.expect(self.convert(url=secret), 0)
        self.assertEqual([request["key"] for request in self.server.requests], ["hunter3"] * 8)

    def test_a_match_of_the_street_alone_is_doubtful_wherever_the_house_number_stands(self):
        cases = {
            ("Calle Mayor, 5, Madrid", "Calle Mayor, Madrid, 28013"): True,
            ("Calle Mayor, nº5, 28013 Madrid", "Calle Mayor, Madrid, 28013"): True,
            ("Via Roma, 12/B - 00184 Roma", "Via Roma, Roma"): True,
            ("Avenida Paulista, 1578, São Paulo", "Avenida Paulista, São Paulo"): True,
            ("Calle 5, 5, Cali", "Calle 5, Comuna 5, Cali"): True,
            ("The Mill, 120-124 Long Street, Oakham", "Long Street, Oakham"): True,
            ("Acme, 10250 N Main St, Dallas", "North Main Street, Dallas"): True,
            ("Laugavegur 101, Reykjavík", "Laugavegur, Reykjavík, 101"): True,
            ("Long Street, 1234 AB Oakham", "Long Street, Oakham"): False,
            ("Long Street, Oakham LE15 6AB", "Long Street, Oakham, LE15 6AA"): False,
            ("Hauptstraße, 10827 Berlin", "Hauptstraße, Berlin"): False,
            ("Storgatan, 114 55 Stockholm", "Storgatan, Stockholm"): False,
            ("Rua Augusta, São Paulo, 01305-000", "Rua Augusta, São Paulo"): False,
            ("Laugavegur, 101 Reykjavík", "Laugavegur, Reykjavík, 101"): False,
            ("5th Avenue, New York", "5th Avenue, New York"): False,
        }
        self.list.write_text("ID,Address\n" + "".join(f'{k},"{address}"\n' for k, (address, _) in enumerate(cases)))
        self.server.faults = [(200, json.dumps([place(found, 52, 5.1, rank=26)])) for _, found in cases]
        said = self.convert().stderr
        self.assertEqual({case: f'"{case[0]}" matches only the street' in said for case in cases}, cases)

    def test_an_address_on_which_the_geocoder_fails_is_named_and_holds_up_no_other(self):
        header, *rows = ADDRESS_LIST.splitlines()
        bad = [f"{id},,Trouble Road 1,,Oakham," for id in ("bad", "worse")]
        self.list.write_text("\n".join([header, bad[0], *rows, bad[1]]))
        for requests in 3 + 6, 3 + 6 + 3:
            result = self.convert()
            places = self.places(result)
            self.assertEqual([places[id] for id in ("bad", "twin", "worse")], [(None, None), (52.1, 5.1), (None, None)])
            self.assertRegex(result.stderr, 'row 2: the address "Trouble Road 1, Oakham" made the geocoder fail.*503')
            self.assertEqual(len(self.server.requests), requests)
        self.assertIn("© OpenStreetMap contributors", result.stderr)
        self.expect(self.convert(depot="Trouble Road 2"), 3, 'at the address "Trouble Road 2": HTTP status 503')

    def test_a_geocoder_that_fails_on_every_address_is_status_3_after_a_few(self):
        for count, asked in (2, 2), (20, 5):
            self.server.requests.clear()
            self.list.write_text("ID,Address\n" + "".join(f"{k},Trouble Road {k}\n" for k in range(count)))
            self.expect(self.convert(), 3, "HTTP status 503")
            self.assertEqual(len(self.server.requests), 3 * asked)

    def test_a_terminal_gets_a_progress_bar(self):
        screen, terminal = pty.openpty()
        flags = ["--depot", "52,5", "--geocoder", self.server.url, "--geocoder-rate", "1000", "-o", self.plan]
        subprocess.run([RONDO, "convert", self.list, *flags], stderr=terminal, env=self.environment, check=True)
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError), open(screen, "rb", buffering=0) as reader:
            while chunk := reader.read(4096):
                shown += chunk
        self.assertRegex(shown.decode(), r"looking up addresses \[#+ +\] 3 of 7")
