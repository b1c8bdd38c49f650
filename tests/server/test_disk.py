"""The server's data on its disk: backups, erasing, a disk that is full, and rows that are damaged."""

import contextlib
import signal
import subprocess
import sys
import unittest
from pathlib import Path

from program import RONDO, rondo
from served import FORTNIGHT, LIST, ServerTest, wait_until

OWN_MOUNTS = ["unshare", "--user", "--map-root-user", "--mount"]
CAN_MOUNT = subprocess.run(f"{' '.join(OWN_MOUNTS)} mount -t tmpfs tmpfs /mnt", shell=True, capture_output=True)


def list_of(name, padding=0):
    return LIST.replace("Acorn", name) + "\n" * padding


class DiskTest(ServerTest):
    def setUp(self):
        super().setUp()
        self.data = self.folder / "data"

    def states(self):
        return {f"/v1/jobs/{job['id']}": job["state"] for job in self.server.ask("GET", "/v1/jobs").json["jobs"]}

    def files_with(self, text):
        return [file.name for file in self.data.iterdir() if text.encode() in file.read_bytes()]


class Backups(DiskTest):
    def back_up(self, target):
        return rondo("backup", "--data", self.data, "-o", target)

    def test_a_backup_of_a_running_server_restores_its_plans_and_unfinished_jobs(self):
        server, backup = self.serve(), self.folder / "monday.sqlite"
        finished = server.plan(**FORTNIGHT)
        plan = server.ask("GET", f"{finished}/plan.json").body
        self.expect(self.back_up(backup), 0, "has 1 job.")
        running = server.add_slow()
        self.expect(self.back_up(backup), 0, "has 2 jobs.")
        self.assertEqual(backup.stat().st_mode & 0o077, 0)
        server.end()

        self.data.rename(self.folder / "lost")
        self.data.mkdir()
        backup.rename(self.data / "rondo.sqlite")
        server = self.serve()
        self.assertEqual(server.ask("GET", f"{finished}/plan.json").body, plan)
        server.ask("POST", f"{running}/stop")
        self.assertEqual(server.wait(running)["state"], "done")

    def test_a_backup_replaces_nothing_else_and_leaves_nothing_behind(self):
        self.expect(self.back_up(self.folder / "a.sqlite"), 2, "--data")
        job = self.serve().plan(**FORTNIGHT)
        self.plan.write_text("mine")
        for target in self.plan, self.data, self.data / "rondo.sqlite", self.data / "rondo.sqlite-wal":
            self.expect(self.back_up(target), 2, "is no backup")
        self.expect(self.back_up(self.folder / "nowhere/a.sqlite"), 3, "cannot be written")
        small = ["sh", "-c", 'ulimit -f 64; exec "$0" "$@"', RONDO, "backup", "--data", self.data, "-o", "a.sqlite"]
        self.expect(subprocess.run(small, cwd=self.folder, capture_output=True, text=True), 3, "cannot be written")
        self.assertEqual((self.plan.read_text(), self.states()), ("mine", {job: "done"}))
        self.assertEqual({file.name for file in self.folder.iterdir()}, {"data", "plan.json"})


class Erasing(DiskTest):
    def test_what_is_deleted_or_undone_is_in_no_file_while_the_server_runs(self):
        server = self.serve()
        deleted, kept = (server.plan(list_of(name), **FORTNIGHT) for name in ("Secret Shop", "Open Shop"))
        server.ask("POST", f"{kept}/edits", {"notes": {"why": "Secret Note"}})
        for path, text in (f"{kept}/edits/last", "Secret Note"), (deleted, "Secret Shop"):
            self.assertTrue(self.files_with(text))
            server.ask("DELETE", path)
            self.assertEqual(self.files_with(text), [])
        self.assertTrue(self.files_with("Open Shop"))

    def test_a_copy_in_the_unused_middle_of_a_page_is_erased_too(self):
        """SQLite leaves such a copy behind in about one of a thousand deletions, so this one is planted."""
        server = self.serve()
        deleted, kept = (server.plan(name=name, **FORTNIGHT) for name in ("Secret Shop", "Open Shop"))
        server.end()
        content = bytearray((self.data / "rondo.sqlite").read_bytes())
        middle = content.index(b"Secret Shop") // 4096 * 4096 + 100
        self.assertEqual(content[middle : middle + 11], bytes(11))
        content[middle : middle + 11] = b"Secret Shop"
        (self.data / "rondo.sqlite").write_bytes(content)
        self.serve().ask("DELETE", deleted)
        self.assertEqual((self.files_with("Secret Shop"), self.states()), ([], {kept: "done"}))
        with self.database() as database:
            self.assertEqual(database.execute("PRAGMA integrity_check").fetchall(), [("ok",)])

    def test_a_reader_only_delays_the_erasing(self):
        job = self.serve().plan(list_of("Secret Shop"), **FORTNIGHT)
        reading = "import sqlite3, sys; d = sqlite3.connect(sys.argv[1]); d.execute('BEGIN');"
        reading += "print(d.execute('SELECT id FROM jobs').fetchall(), flush=True); sys.stdin.read()"
        command = [sys.executable, "-c", reading, self.data / "rondo.sqlite"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as reader:
            reader.stdout.readline()
            self.assertEqual(self.server.ask("DELETE", job).status, 204)
            self.assertTrue(self.files_with("Secret Shop"))
        wait_until(lambda: not self.files_with("Secret Shop"))


@unittest.skipUnless(CAN_MOUNT.returncode == 0, "needs a mount namespace, for a small disk of its own")
class FullDisk(DiskTest):
    def setUp(self):
        """The disk is seen only by the process that holds it, and by the servers that join that one."""
        super().setUp()
        self.data.mkdir()
        script = 'mount -t tmpfs -o size=40m tmpfs "$0" && echo && exec cat'
        holder = subprocess.Popen(
            [*OWN_MOUNTS, "sh", "-c", script, self.data], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.addCleanup(holder.communicate)
        holder.stdout.readline()
        self.data = Path(f"/proc/{holder.pid}/root{self.data}")
        self.program = ["nsenter", "--target", holder.pid, "--user", "--mount", "--preserve-credentials", RONDO]
        self.serve(program=self.program)

    def fill_disk(self):
        with (self.data / "filler").open("ab", buffering=0) as filler, contextlib.suppress(OSError):
            while True:
                filler.write(bytes(1 << 16))

    def test_jobs_can_be_read_and_erased_even_after_a_restart(self):
        jobs = {
            name: self.server.plan(list_of(name, 2_000_000), **FORTNIGHT) for name in ("Shop A", "Shop B", "Shop C")
        }
        self.fill_disk()
        self.refused(self.server.ask("POST", "/v1/jobs", list_of("D", 3_000_000), **FORTNIGHT), 503, "is full")
        for name, how in ("Shop A", None), ("Shop C", signal.SIGKILL), ("Shop B", signal.SIGTERM):
            if how:
                self.server.end(how)
                self.fill_disk()
                self.serve(program=self.program)
            self.fill_disk()
            self.assertEqual(self.states(), dict.fromkeys(jobs.values(), "done"))
            answer = self.server.ask("DELETE", jobs.pop(name))
            self.assertEqual((answer.status, self.files_with(name)), (204, []), answer.body)
        self.server.plan(**FORTNIGHT)

    def test_jobs_that_have_filled_the_disk_themselves_can_be_erased(self):
        self.server.add_slow()
        jobs = []
        while (answer := self.server.ask("POST", "/v1/jobs", list_of("Shop", 3_000_000), **FORTNIGHT)).status == 202:
            jobs.append(answer.headers["Location"])
        self.refused(answer, 503, "is full")
        self.assertEqual({self.server.ask("DELETE", job).status for job in jobs}, {204})
        self.assertEqual(self.files_with("a,Shop,"), [])

    def test_a_plan_that_finds_no_room_fails_its_job(self):
        self.server.ask("DELETE", self.server.plan(**FORTNIGHT))
        job = self.server.add_slow()
        self.fill_disk()
        self.assertEqual(self.server.ask("POST", f"{job}/stop").status, 200)
        self.assertIn("is full", self.server.wait(job)["message"])


class DamagedRows(DiskTest):
    def damage(self, job, change):
        with self.database() as database:
            database.execute(change, [job[-32:]])

    def test_a_damaged_record_shows_as_such_among_the_others_and_can_be_deleted(self):
        server = self.serve()
        whole = server.plan(**FORTNIGHT)
        for change in [
            "UPDATE jobs SET facts = '{\"tit', created = 'x' WHERE id = ?",
            "UPDATE jobs SET facts = '[]' WHERE id = ?",
            "UPDATE jobs SET flags = '[1]' WHERE id = ?",
            "UPDATE jobs SET details = '' WHERE id = ?",
            "UPDATE jobs SET state = 'dome' WHERE id = ?",
            "UPDATE revisions SET figures = x'00ff' WHERE job = ?",
            "UPDATE revisions SET notes = '{' WHERE job = ?",
            "DELETE FROM revisions WHERE job = ?",
        ]:
            job = server.plan(**FORTNIGHT)
            self.damage(job, change)
            states, status = self.states(), server.ask("GET", job).json
            self.assertEqual((list(states), states[whole], status["state"]), ([job, whole], "done", "failed"), change)
            self.assertIn("damaged", status["message"])
            self.assertRegex(status["created"], r"^\d{4}-")
            self.refused(server.ask("GET", f"{job}/plan.json"), 409, "damaged")
            self.assertEqual(server.ask("GET", f"{job}/source").body, LIST.encode())
            self.assertEqual(server.ask("DELETE", job).status, 204)

    def test_a_damaged_file_is_neither_handed_out_nor_called_deleted(self):
        server = self.serve()
        for change, route in [
            ("UPDATE revisions SET plan = NULL WHERE job = ?", "plan.json"),
            ("UPDATE revisions SET plan = substr(plan, 1, 99) WHERE job = ?", "plan.json"),
            ("UPDATE files SET bytes = x'7b' WHERE kind = 'problem' AND job = ?", "plan.csv"),
            ("DELETE FROM files WHERE job = ?", "plan.csv"),
            ("DELETE FROM files WHERE job = ?", "source"),
        ]:
            job = server.plan(**FORTNIGHT)
            self.damage(job, change)
            self.refused(server.ask("GET", f"{job}/{route}"), 503, "damaged")

    def test_a_damaged_job_in_the_queue_fails_and_lets_the_next_run(self):
        server = self.serve()
        running, damaged, last = server.add_slow(), server.add(**FORTNIGHT), server.add(**FORTNIGHT)
        self.damage(damaged, "UPDATE jobs SET flags = 'x' WHERE id = ?")
        server.ask("DELETE", running)
        self.assertEqual(server.wait(last)["state"], "done")
        self.assertIn("damaged", server.ask("GET", damaged).json["message"])

    def test_a_damaged_page_hides_no_job_and_stops_no_queue(self):
        server = self.serve()
        server.add_slow()
        # With such a long flag, each job's row has a page to itself.
        jobs = [server.add(**FORTNIGHT, set=f"name={letter * 1500}") for letter in "ABCDE"]
        server.end()
        file, size = self.data / "rondo.sqlite", 4096
        content = bytearray(file.read_bytes())
        page = content.index(b'"name=CCC') // size * size
        content[page : page + size] = bytes(size)
        file.write_bytes(content)

        server = self.serve("--workers", 2)
        server.wait(jobs[-1])
        self.assertEqual([self.states()[job] for job in jobs], ["done", "done", "failed", "done", "done"])
        self.assertIn("damaged", server.ask("GET", jobs[2]).json["message"])
        self.assertEqual(server.ask("GET", f"{jobs[0]}/plan.csv").status, 200)
        self.refused(server.ask("GET", "/v1/jobs/none"), 404)

    def test_a_job_that_the_index_has_lost_is_not_called_deleted(self):
        server = self.serve()
        job = server.plan(**FORTNIGHT)
        server.end()
        with self.database() as database:
            query = "SELECT rootpage FROM sqlite_master WHERE name = 'sqlite_autoindex_jobs_1'"
            start = (database.execute(query).fetchone()[0] - 1) * 4096
        file = self.data / "rondo.sqlite"
        content = file.read_bytes()
        file.write_bytes(content[:start] + content[start:].replace(job[-32:].encode(), b"z" * 32, 1))
        server = self.serve()
        self.assertIn("damaged", server.ask("GET", job).json["message"])
        self.refused(server.ask("DELETE", job), 503, "damaged")
