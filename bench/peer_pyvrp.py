"""Plans a one-day VRPLIB or Solomon problem with PyVRP, and writes the plan in Rondo's format.

    peer_pyvrp.py PROBLEM.json PLAN.json SECONDS SEED

The problem is the output of `rondo convert`. Only the search counts against the time, which favours the peer.
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

Json = dict[str, Any]


def scaled_legs(places: list[Json], travel: Json, scale: int) -> Any:
    points = np.array([(place["x"], place["y"]) for place in places], dtype=float)
    lengths = np.linalg.norm(points[:, None] - points[None, :], axis=2)
    return np.floor(lengths * scale + (0.5 if travel["rounding"] == "nearest" else 1e-9)).astype(np.int64)


def time_window(window: list[float] | None, scale: int) -> dict[str, int]:
    return {"tw_early": round(window[0] * scale), "tw_late": round(window[1] * scale)} if window else {}


def build(problem: Json, legs: Any, scale: int) -> pyvrp.ProblemData:
    (depot,), (vehicle,) = problem["depots"], problem["vehicles"]
    clients = [
        pyvrp.Client(
            location=index,
            delivery=[customer["demand"]],
            service_duration=round(customer.get("service", 0) * scale),
            **time_window(customer.get("windows", [None])[0], scale),
        )
        for index, customer in enumerate(problem["customers"], start=1)
    ]
    fleet = pyvrp.VehicleType(vehicle["count"], [vehicle["capacity"]], **time_window(vehicle.get("shift"), scale))
    locations = [pyvrp.Location(place["x"], place["y"]) for place in [depot, *problem["customers"]]]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(location=0)], [fleet], [legs], [legs])


def timed_route(problem: Json, number: int, visits: list[int], legs: Any, scale: int) -> Json:
    departure = problem["vehicles"][0].get("shift", [0])[0]
    clock, here, stops = departure, 0, []
    for index in visits:
        customer = problem["customers"][index]
        clock = max(clock + legs[here, index + 1] / scale, customer.get("windows", [[0]])[0][0])
        stops.append({"kind": "customer", "id": customer["id"], "start": clock})
        clock, here = clock + customer.get("service", 0), index + 1
    return {"day": 1, "vehicle": f"vehicle-{number}", "departure": departure, "stops": stops}


def main() -> None:
    problem_path, plan_path, seconds, seed = sys.argv[1:]
    problem = json.loads(Path(problem_path).read_text(encoding="utf-8"))
    scale = 10 ** problem["travel"].get("decimals", 0)
    legs = scaled_legs(problem["depots"] + problem["customers"], problem["travel"], scale)
    result = pyvrp.solve(build(problem, legs, scale), MaxRuntime(float(seconds)), seed=int(seed), collect_stats=False)
    routes = [
        timed_route(problem, number, [step.idx for step in route if step.is_client()], legs, scale)
        for number, route in enumerate(result.best.routes(), start=1)
    ]
    plan = {"version": 1, "status": "feasible", "cost": result.best.distance() / scale, "routes": routes}
    Path(plan_path).write_text(json.dumps(plan), encoding="utf-8")


if __name__ == "__main__":
    main()
