"""A full disk, a kill and a file that is built to fill the memory."""

import os
import resource
import struct
import subprocess
import zipfile
import zlib

from program import EXAMPLES, QUICK, RONDO, ProgramTest, rondo

EXAMPLE = EXAMPLES / "coffee-machines.json"


def limited(kind, most):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (most, most))}


def write_bomb(path, mebibytes, stated_bytes):
    """Blocks that are flushed in full can be repeated, so nothing large is ever packed."""
    packer = zlib.compressobj(wbits=-zlib.MAX_WBITS)
    block = packer.compress(b" " * (1 << 20)) + packer.flush(zlib.Z_FULL_FLUSH)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("xl/workbook.xml", block * mebibytes + packer.flush())
    data = bytearray(path.read_bytes())
    for method in 8, data.rindex(b"PK\1\2") + 10:
        struct.pack_into("<H", data, method, zipfile.ZIP_DEFLATED)
        struct.pack_into("<I", data, method + 14, stated_bytes)
    path.write_bytes(data)


class Hardships(ProgramTest):
    def test_a_full_disk_is_status_3_and_leaves_every_kind_of_output_whole(self):
        self.expect(rondo("solve", EXAMPLE, "--time", 3600, "-o", self.folder / "no/plan.json"), 3, "cannot write")
        for extension in "json", "html", "xlsx", "csv", "geojson", "ics":
            old = self.folder / f"old.{extension}"
            old.write_text("old")
            flag = "-o" if extension == "json" else "--report"
            result = rondo("solve", EXAMPLE, *QUICK, flag, old, **limited(resource.RLIMIT_FSIZE, 100))
            self.expect(result, 3, "cannot write")
            self.assertEqual(old.read_text(), "old")
            self.assertEqual(list(self.folder.iterdir()), [old])
            old.unlink()

    def test_room_for_a_workbook_but_not_for_its_unpacked_sheets_is_no_success(self):
        book = self.folder / "book.xlsx"
        command = "generate", "orders", "--customers", 500, "-o", book
        self.expect(rondo(*command), 0)
        old = book.read_bytes()
        self.expect(rondo(*command, **limited(resource.RLIMIT_FSIZE, 2 * len(old))), 3, "cannot write")
        self.assertEqual(book.read_bytes(), old)

    def test_a_kill_during_writing_leaves_the_old_output_whole(self):
        command = [RONDO, "generate", "orders", "--customers", "30000", "-o", self.plan]
        # The kill is sent when a second file shows. If the writing ends first, the test tries again.
        for _ in range(100):
            self.plan.write_text("old")
            with subprocess.Popen(command) as process:
                while process.poll() is None and len(os.listdir(self.folder)) == 1:
                    pass
                process.kill()
            if len(os.listdir(self.folder)) > 1:
                break
        self.assertEqual(len(os.listdir(self.folder)), 2)
        self.assertEqual(self.plan.read_text(), "old")

    def test_a_workbook_of_gigabytes_is_refused_in_little_memory_whatever_size_it_states(self):
        book = self.folder / "book.xlsx"
        # A sanitizer reserves terabytes of addresses.
        cap = {} if os.environ.get("RONDO_SANITIZE") else limited(resource.RLIMIT_DATA, 100 << 20)
        for stated, cause in (4000 << 20, "limit of 256 MiB"), (1 << 20, "larger than it says"):
            write_bomb(book, 4000, stated)
            self.expect(rondo("solve", book, **cap), 2, cause)
