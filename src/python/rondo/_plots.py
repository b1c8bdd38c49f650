"""Draws a plan with Matplotlib."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, cast

from ._native import InputError, Route
from ._optional import need

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from ._plan import Plan

LISTS_OF_PLACES = ("depots", "customers", "facilities", "supply_points", "waiting_stations")
# With more vehicles or cells than these, their names or numbers would not be legible.
MOST_NAMED_VEHICLES = 30
MOST_NUMBERED_CELLS = 150


def _axes(given: Any) -> Any:
    pyplot = need("matplotlib.pyplot", "A plot")
    return given if given is not None else pyplot.subplots(figsize=(8, 5.5), layout="constrained")[1]


def _plain(text: str) -> str:
    """Matplotlib would take what stands between two dollar signs for a formula."""
    return text.replace("$", r"\$")


def _titled(plan: Plan, title: str) -> str:
    """A plan that does not make all its visits says so in every plot."""
    made, due = plan.visits.made, plan.visits.due
    return title if made == due else f"{title} (the plan makes {made} of {due} visits)"


def _working(plan: Plan) -> list[str]:
    """Gives the vehicles that have a route, in the order of the fleet."""
    used = {route.vehicle for route in plan.routes}
    return [name for name in plan.problem.vehicles if name in used]


def _paths(plan: Plan, fields: dict[str, Any]) -> Iterator[tuple[Route, list[str | None]]]:
    """Gives the ids along each route, with its two ends. An open end is None."""
    entries = {}
    for entry in fields["vehicles"]:
        count = entry.get("count")
        for name in [str(entry["id"])] if count is None else [f"{entry['id']}-{n + 1}" for n in range(int(count))]:
            entries[name] = entry
    lodgings: dict[str, str | None] = {}
    for route in plan.routes:
        entry = entries[route.vehicle]
        home = entry["start"] if "start" in entry else fields["depots"][0]["id"]
        start, end = (None if depot is None else str(depot) for depot in (home, entry.get("end", home)))
        path = [lodgings.pop(route.vehicle, start), *(stop.id for stop in route.stops if stop.kind != "break")]
        if route.overnight:
            lodgings[route.vehicle] = path[-1]
        yield route, path if route.overnight else [*path, end]


def routes(plan: Plan, day: int | None, given: Axes | None) -> Figure:
    if day is not None and not 1 <= day <= plan.problem.days:
        raise InputError(f"day: found {day}; write a number from 1 to {plan.problem.days}")
    fields = json.loads(plan.problem._native.outline)
    places = [place for key in LISTS_OF_PLACES for place in fields.get(key, [])]
    is_geographic = any(place.get("lat") is not None for place in places)
    x, y = ("lon", "lat") if is_geographic else ("x", "y")
    points: dict[str | None, Any] = {str(one["id"]): (one[x], one[y]) for one in places if one.get(x) is not None}
    if not points:
        raise InputError("the problem has no coordinates to draw; give its places x and y, or lat and lon")

    ax = _axes(given)
    vehicles = _working(plan)
    palette = need("matplotlib", "A plot").colormaps["tab10" if len(vehicles) <= 10 else "tab20"].colors
    colours = {name: palette[index % len(palette)] for index, name in enumerate(vehicles)}
    size = 4 if len(points) < 500 else 1.5
    lines: dict[str, list[tuple[float, float]]] = {}
    for route, path in _paths(plan, fields):
        if day in (None, route.day):
            # A point that is not a number parts one route from the next.
            lines.setdefault(route.vehicle, []).extend(
                [*(points[one] for one in path if one in points), (math.nan,) * 2]
            )
    legend = []

    def draw(label: str | None, drawn: list[tuple[float, float]], **style: Any) -> None:
        if drawn:
            (line,) = ax.plot(*zip(*drawn, strict=True), **style)
            legend.extend([(line, _plain(label))] if label else [])

    def points_of(ids: list[Any]) -> list[tuple[float, float]]:
        return [points[str(one)] for one in ids if str(one) in points]

    draw(None, points_of(plan.problem.customers), color="0.8", marker="o", markersize=size, linestyle="")
    for name in filter(lines.__contains__, vehicles):
        label = name if len(vehicles) <= len(palette) else None
        draw(label, lines[name], color=colours[name], marker="o", markersize=size, linewidth=size / 4)
    draw("depot", points_of([depot["id"] for depot in fields.get("depots", [])]), color="k", marker="s", linestyle="")
    draw("left out", points_of([one.id for one in plan.unserved]), color="r", marker="x", linestyle="")
    if legend:
        ax.legend(*zip(*legend, strict=True), loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    middle = sum(point[1] for point in points.values()) / len(points)
    ax.set_aspect(1 / math.cos(math.radians(middle)) if is_geographic else 1, adjustable="datalim")
    ax.set(xlabel="longitude" if is_geographic else "x", ylabel="latitude" if is_geographic else "y")
    ax.set_title(_titled(plan, "Routes of all days" if day is None else f"Routes of day {day}"))
    return cast("Figure", ax.figure)


def workloads(plan: Plan, given: Axes | None) -> Figure:
    if not plan.routes:
        raise InputError("the plan has no routes, and so no workloads to draw")
    ax, vehicles, days = _axes(given), _working(plan), plan.problem.days
    hours = {name: [math.nan] * days for name in vehicles}
    totals = dict.fromkeys(vehicles, 0.0)
    for route in plan.routes:
        hours[route.vehicle][route.day - 1] = (route.back - route.departure) / 60
        totals[route.vehicle] += (route.back - route.departure) / 60
    extent = (0.5, days + 0.5, len(vehicles) + 0.5, 0.5)
    image = ax.imshow(
        list(hours.values()), cmap="YlGnBu", vmin=0, aspect="auto", extent=extent, interpolation="nearest"
    )
    ax.figure.colorbar(image, ax=ax, label="hours from departure to return")
    ax.locator_params(integer=True, min_n_ticks=1)
    if len(vehicles) <= MOST_NAMED_VEHICLES:
        ax.set_yticks(range(1, len(vehicles) + 1), [f"{_plain(name)} ({totals[name]:.1f} h)" for name in vehicles])
    for row, own in enumerate(hours.values() if len(vehicles) * days <= MOST_NUMBERED_CELLS and days <= 21 else []):
        for day, worked in enumerate(own):
            if not math.isnan(worked):
                colour = "white" if image.norm(worked) > 0.55 else "black"
                ax.text(day + 1, row + 1, f"{worked:.1f}", ha="center", va="center", color=colour, size="small")
    ax.set(xlabel="day", ylabel="vehicle", title=_titled(plan, "Working hours"))
    return cast("Figure", ax.figure)


def progress(plan: Plan, given: Axes | None) -> Figure:
    if not plan.history:
        raise InputError("the plan has no history to draw; only one that solve has searched for has")
    ax = _axes(given)
    history = plan.history
    seconds = [moment.seconds for moment in history]
    # A plan that leaves more customers or visits out may be cheaper, so it gets a line of its own.
    fewest = min(((moment.unserved, moment.lost) for moment in history if math.isfinite(moment.cost)), default=(0, 0))
    curves = {
        "best cost": [moment.cost if (moment.unserved, moment.lost) <= fewest else math.nan for moment in history],
        "with more left out": [
            moment.cost if (moment.unserved, moment.lost) > fewest else math.nan for moment in history
        ],
        "lower bound": [moment.lower_bound or math.nan for moment in history],
    }
    for (label, values), style in zip(curves.items(), ("-", ":", "--"), strict=True):
        if any(map(math.isfinite, values)):
            ax.step(seconds, values, style, where="post", label=label)
    ax.set_xlim(left=0)
    ax.set(xlabel="seconds", ylabel="cost", title=_titled(plan, f"The search, down to {plan.cost:.2f}"))
    ax.legend(frameon=False)
    return cast("Figure", ax.figure)
