"""OR-Tools' routing solver with guided local search. It has a node for each visit, and each vehicle once for each day.

Its first-plan heuristics cannot handle the constraints between a customer's visits. So over several days it starts
from a clustering, whose days it routes one by one, and is then free to change the days.
"""

import itertools
import time

import numpy as np
from ortools.constraint_solver import pywrapcp
from ortools.constraint_solver.routing_enums_pb2 import FirstSolutionStrategy, LocalSearchMetaheuristic

from peers.case import Case, Schedule
from peers.clustering import choose_days

# Of the time, for clusterings and their routes.
STARTING_SHARE = 0.3
SKIPPED = -1
# On a day with more visits than this and windows, only the quickest first plan is whole within seconds.
MANY_VISITS = 400


class Model:
    def __init__(self, case: Case, visits: list[int], days: list[int]) -> None:
        """A place is in `visits` once for each of its visits."""
        self.case = case
        self.places = [0, *visits]
        self.days = [day for day in days for _ in range(case.useful_vehicles)]
        self.manager = pywrapcp.RoutingIndexManager(len(self.places), len(self.days), 0)
        routing = self.routing = pywrapcp.RoutingModel(self.manager)
        legs = np.ix_(self.places, self.places)
        distances = case.whole(case.distances[legs])
        routing.SetArcCostEvaluatorOfAllVehicles(routing.RegisterTransitMatrix(distances.tolist()))
        for unit, capacity in enumerate(case.capacity):
            loads = routing.RegisterUnaryTransitVector(case.demands[self.places, unit].tolist())
            routing.AddDimension(loads, 0, capacity, True, f"load {unit}")
        if case.is_timed:
            self.add_times(routing.RegisterTransitMatrix(case.whole_durations(legs).tolist()))
        self.is_hard = case.is_timed and len(days) == 1 and len(visits) > MANY_VISITS
        # Otherwise, without a way to leave visits out, it often finds no first plan.
        penalty = 1000 * int(distances.max())
        for node in () if self.is_hard else range(1, len(self.places)):
            routing.AddDisjunction([self.manager.NodeToIndex(node)], penalty)

    def add_times(self, durations: int) -> None:
        windows = self.case.whole(self.case.windows).tolist()
        self.routing.AddDimension(durations, windows[0][1], windows[0][1], False, "time")
        times = self.routing.GetDimensionOrDie("time")
        for node, place in enumerate(self.places[1:], start=1):
            times.CumulVar(self.manager.NodeToIndex(node)).SetRange(*windows[place])
        for vehicle in range(len(self.days)):
            times.CumulVar(self.routing.Start(vehicle)).SetRange(*windows[0])
            if self.case.max_duration < self.case.windows[0, 1]:
                times.SetSpanUpperBoundForVehicle(int(self.case.whole(self.case.max_duration)), vehicle)

    def add_patterns(self, nodes: list[int], place: int, skipped: set[int]) -> None:
        solver = self.routing.solver()
        vehicles = [self.routing.VehicleVar(self.manager.NodeToIndex(node)) for node in nodes]
        days = [solver.Element([SKIPPED, *self.days], vehicle + 1).Var() for vehicle in vehicles]
        allowed = {
            choice
            for pattern in self.case.patterns[place]
            for choice in itertools.product(
                *((day, SKIPPED) if node in skipped else (day,) for node, day in zip(nodes, pattern, strict=True))
            )
        }
        solver.Add(solver.AllowedAssignments(days, sorted(allowed)))

    def search(self, seconds: float, start: list[list[int]] | None = None, guided: bool = True) -> Schedule:
        parameters = pywrapcp.DefaultRoutingSearchParameters()
        strategy = "PARALLEL_CHEAPEST_INSERTION" if self.case.is_timed else "SAVINGS"
        strategy = "LOCAL_CHEAPEST_INSERTION" if self.is_hard else strategy
        parameters.first_solution_strategy = getattr(FirstSolutionStrategy, strategy)
        if guided:
            parameters.local_search_metaheuristic = LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        parameters.time_limit.FromMilliseconds(max(1, int(1000 * seconds)))
        self.routing.CloseModelWithParameters(parameters)
        first = start and self.routing.ReadAssignmentFromRoutes(start, True)
        found = self.routing.SolveFromAssignmentWithParameters(first, parameters)
        schedule: Schedule = {}
        for vehicle, day in enumerate(self.days if found else []):
            route, index = [], self.routing.Start(vehicle)
            while not self.routing.IsEnd(index := found.Value(self.routing.NextVar(index))):
                route.append(self.places[self.manager.IndexToNode(index)])
            if route:
                schedule.setdefault(day, []).append(route)
        return schedule


def merit(case: Case, schedule: Schedule) -> tuple[int, float]:
    routes = [route for routes in schedule.values() for route in routes]
    return -sum(map(len, routes)), case.length(routes)


def solve(case: Case, seconds: float) -> Schedule:
    if len(case.workdays) == 1:
        return Model(case, list(case.places), [0]).search(seconds)

    def route_day(places: tuple[int, ...]) -> tuple[list[list[int]], bool]:
        routes = (
            Model(case, list(places), [0]).search(max(0.2, seconds / len(case.workdays) / 10), guided=False).get(0, [])
        )
        return routes, sum(map(len, routes)) == len(places)

    began = time.monotonic()
    visits, start = choose_days(case, STARTING_SHARE * seconds, route_day)
    seconds -= time.monotonic() - began
    pairs = sorted((place, day) for day, places in visits.items() for place in places)
    nodes = {pair: node for node, pair in enumerate(pairs, start=1)}
    model = Model(case, [place for place, _ in pairs], case.workdays)
    routes = [
        [nodes[place, day] for place in route]
        for day in case.workdays
        for route in (start.get(day, []) + [[]] * case.useful_vehicles)[: case.useful_vehicles]
    ]
    skipped = set(nodes.values()).difference(*routes)
    for place, own in itertools.groupby(pairs, key=lambda pair: pair[0]):
        model.add_patterns([nodes[pair] for pair in own], place, skipped)
    return min(start, model.search(seconds, routes), key=lambda schedule: merit(case, schedule))
