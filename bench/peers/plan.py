"""Writes a peer's routes as a plan file."""

import json
from itertools import pairwise

from peers.case import Case, Json, Schedule


def start_times(case: Case, route: list[int], departure: float) -> list[float]:
    """At each stop, and back at the depot."""
    times = [departure]
    for here, there in pairwise([0, *route, 0]):
        times.append(max(times[-1] + case.durations[here, there], case.windows[there, 0]))
    return times[1:]


def timed_route(case: Case, day: int, number: int, route: list[int]) -> Json:
    """It departs as late as it can, which makes it as short as it can be."""
    departure = case.windows[0, 1]
    for there, here in pairwise([0, *reversed(route), 0]):
        departure = min(departure - case.durations[here, there], case.windows[here, 1])
    departure = max(departure, case.windows[0, 0])
    starts = start_times(case, route, departure)
    stops = [{"kind": "customer", "id": case.ids[place], "start": starts[index]} for index, place in enumerate(route)]
    vehicle = f"{case.vehicle}-{number}" if case.vehicles else case.vehicle
    return {"day": day + 1, "vehicle": vehicle, "departure": departure, "stops": stops}


def format_plan(case: Case, schedule: Schedule) -> str:
    routes = [
        timed_route(case, day, number, route)
        for day, routes in schedule.items()
        for number, route in enumerate(routes, start=1)
    ]
    cost = sum(map(case.length, schedule.values()))
    return json.dumps({"version": 1, "status": "feasible", "cost": cost, "routes": routes})
