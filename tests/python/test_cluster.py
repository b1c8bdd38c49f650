"""Searches on a Dask cluster of two worker processes on loopback, and on Python's own pool."""

import logging
import os
import signal
import tempfile
import unittest
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path

import rondo
from distributed import Client, LocalCluster

SHORT = {"iterations": 3000, "threads": 2}


def die_once(note, work, piece):
    """The worker that first gets this piece is killed with it in hand."""
    if not Path(note).exists():
        Path(note).touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return work(piece)


class Saboteur(Executor):
    """It kills the worker of the third piece, and keeps the futures of all."""

    def __init__(self, executor, note):
        self.executor, self.note, self.futures = executor, note, []

    def submit(self, call, *piece):
        is_third = piece and len(self.futures) == 2
        future = (
            self.executor.submit(die_once, self.note, call, *piece) if is_third else self.executor.submit(call, *piece)
        )
        self.futures += [future] if piece else []
        return future


class Cluster(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.problem = rondo.generate("periodic", customers=300, windows="none").with_changes(same_driver=True)
        cls.alone = rondo.solve(cls.problem, **SHORT).to_dict()

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.note = Path(folder.name) / "killed"

    def test_on_dask_a_killed_worker_costs_only_its_own_piece(self):
        import dask

        # Without a second try, the piece is really lost.
        settings = {"distributed.scheduler.allowed-failures": 0, "temporary-directory": str(self.note.parent)}
        quiet = {
            "dashboard_address": None,
            "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
            "silence_logs": logging.CRITICAL,
        }
        with (
            dask.config.set(settings),
            LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", **quiet) as cluster,
            Client(cluster) as client,
        ):
            plan = rondo.solve(self.problem, executor=client, **SHORT)
            self.assertEqual((plan.to_dict(), plan.warnings), (self.alone, []))
            what_ifs = {"set": {"customers.*.service": [1, 5, 9]}, "iterations": 0, "threads": 1}
            spread = rondo.sweep(self.problem, executor=client, **what_ifs)
            self.assertEqual((str(spread), spread.warnings), (str(rondo.sweep(self.problem, **what_ifs)), []))

            saboteur = Saboteur(client.get_executor(pure=False), self.note)
            plan = rondo.solve(self.problem, executor=saboteur, workers=2, **SHORT)
        self.assertEqual(plan.to_dict(), self.alone)
        self.assertGreater(len(saboteur.futures), 3)
        self.assertRegex(plan.warnings[0], f"lost 1 of {len(saboteur.futures)} pieces.*KilledWorker")

    def test_a_pool_that_breaks_leaves_the_rest_to_this_process(self):
        with ProcessPoolExecutor(2) as pool:
            plan = rondo.solve(self.problem, executor=Saboteur(pool, self.note), workers=2, **SHORT)
        self.assertEqual(plan.to_dict(), self.alone)
        self.assertIn("BrokenProcessPool", plan.warnings[0])
