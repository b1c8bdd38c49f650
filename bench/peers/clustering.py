"""Chooses each customer's days by balanced clustering, as planners do who have only a one-day solver."""

import functools
import itertools
import time
from collections.abc import Callable

import numpy as np

from peers.case import Case, Floats, Schedule

CENTRE_ROUNDS = 8
NEIGHBOUR_ROUNDS = 5
# A day whose visits do not fit may keep this share of its work, up to so many times for each clustering.
RELIEF = 0.95
RELIEFS = 20

# Routes for a day's places, and whether they serve all of them and keep every rule.
Router = Callable[[tuple[int, ...]], tuple[list[list[int]], bool]]


def workloads(case: Case) -> Floats:
    """Each visit's use of whatever is scarcest: a load unit or, with a drive from a near neighbour, time."""
    uses = list((case.demands / case.capacity).T)
    if case.is_timed:
        near = np.sort(case.durations, axis=1)[:, 1 : 1 + min(len(case.workdays), 5)].mean(axis=1)
        uses.append(near / min(case.max_duration, np.ptp(case.windows[0])))
    visits = [len(patterns[0]) if patterns else 0 for patterns in case.patterns]
    scarcest: Floats = max(uses, key=lambda use: float(use @ visits))
    return scarcest


class Clustering:
    """Customers in turn take the pattern whose days suit them best, and pay ever more for overfilling a day.

    At first a day suits a customer if one of its k-means centres is near; then, if the customer lies between two
    others of that day. The number of centres and the leeway in balance are drawn, so that trying again gains something.
    """

    def __init__(self, case: Case, seed: int) -> None:
        self.case = case
        self.random = np.random.default_rng(seed)
        days = np.arange(case.workdays[-1] + 1)
        self.options = [
            (np.array([np.bincount(pattern, minlength=len(days)) for pattern in patterns]) > 0)
            for patterns in case.patterns
        ]
        self.work = workloads(case)
        self.nearest = np.argsort(case.distances, axis=1)
        self.members = np.zeros((len(days), len(case.ids)), dtype=bool)
        self.members[:, 0] = True
        for place in case.places:
            self.members[:, place] = self.random.choice(self.options[place])
        mean = self.members[:, 1:].sum(axis=0) @ self.work[1:] / len(case.workdays)
        leeway = self.random.choice((0.02, 0.05, 0.1, 0.2, 0.4, 0.8))
        self.limits = np.full(len(days), min(mean * (1 + leeway), max(mean, case.vehicles)))
        self.centres = case.points[self.random.choice(case.places, (len(days), self.random.choice((1, 1, 2, 4))))]

    def cluster(self) -> None:
        for turn in range(CENTRE_ROUNDS):
            self.move_centres()
            self.assign(self.to_centres, 2**turn)
        for turn in range(CENTRE_ROUNDS, CENTRE_ROUNDS + NEIGHBOUR_ROUNDS):
            self.assign(self.detours, 2**turn)

    def relieve(self, days: list[int]) -> None:
        self.limits[days] = RELIEF * self.members[days, 1:] @ self.work[1:]
        self.assign(self.detours, 2 ** (CENTRE_ROUNDS + NEIGHBOUR_ROUNDS))

    def visits(self) -> dict[int, tuple[int, ...]]:
        """The places of each day that has any."""
        days = {day: tuple(np.flatnonzero(self.members[day])[1:].tolist()) for day in self.case.workdays}
        return {day: places for day, places in days.items() if places}

    def assign(self, costs_by_day: Callable[[int], Floats], strictness: float) -> None:
        loads = self.members[:, 1:] @ self.work[1:]
        price = 0.02 * strictness * self.case.distances[0].mean() / self.work[1:].mean()
        for place in self.random.permutation(self.case.places):
            loads -= self.members[:, place] * self.work[place]
            self.members[:, place] = False
            costs = costs_by_day(place) + price * np.clip(loads + self.work[place] - self.limits, 0, self.work[place])
            self.members[:, place] = self.options[place][np.argmin(self.options[place] @ costs)]
            loads += self.members[:, place] * self.work[place]

    def move_centres(self) -> None:
        for members, centres in zip(self.members, self.centres, strict=True):
            points = self.case.points[members][1:]
            owners = np.linalg.norm(points[:, None] - centres, axis=2).argmin(axis=1)
            for owner in np.unique(owners):
                centres[owner] = points[owners == owner].mean(axis=0)

    def to_centres(self, place: int) -> Floats:
        distances: Floats = np.linalg.norm(self.centres - self.case.points[place], axis=2).min(axis=1)
        return distances

    def detours(self, place: int) -> Floats:
        order, distances = self.nearest[place], self.case.distances
        present = self.members[:, order]
        ranks = present.argmax(axis=1)
        present[np.arange(len(ranks)), ranks] = False
        first = order[ranks]
        second = np.where(present.any(axis=1), order[present.argmax(axis=1)], 0)
        detours: Floats = distances[first, place] + distances[place, second] - distances[first, second]
        return detours


def choose_days(case: Case, seconds: float, route: Router) -> tuple[dict[int, tuple[int, ...]], Schedule]:
    """Of the clusterings that there is time for, the one with the fewest overfull days, and then the shortest."""
    deadline, trials = time.monotonic() + seconds, []
    route = functools.cache(route)
    for seed in itertools.count():
        clustering = Clustering(case, seed)
        clustering.cluster()
        for _ in range(RELIEFS):
            visits = clustering.visits()
            schedule = {day: route(places)[0] for day, places in visits.items()}
            overfull = [day for day, places in visits.items() if not route(places)[1]]
            trials.append(((len(overfull), sum(map(case.length, schedule.values()))), (visits, schedule)))
            if not overfull or time.monotonic() > deadline:
                break
            clustering.relieve(overfull)
        if time.monotonic() > deadline:
            break
    return min(trials, key=lambda trial: trial[0])[1]
