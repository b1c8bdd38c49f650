// Where the hours and the load go: along each day, across the days for each customer, and summed by day and by vehicle.

const waitColour = "#fff3c4";
const driveColour = "#cfd7e0";
const loadColour = "#e0a800";
const breakColour = "#1c2733";

/** All spans of one colour are one path, so a route of hundreds of stops is four elements. */
function timelineBar(route, from, to) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.setAttribute("viewBox", `${from} 0 ${to - from} 1`);
  svg.setAttribute("preserveAspectRatio", "none");
  const paint = (fillColour, spans) => {
    const path = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    path.setAttribute("d", spans.map(([start, end]) => `M${start} 0H${end}V1H${start}Z`).join(""));
    path.setAttribute("fill", fillColour);
  };
  const visits = route.stops.filter((stop) => stop.customer);
  paint(driveColour, [[route.departure, route.back]]);
  const spans = (...kinds) => route.stops.filter(({ kind }) => kinds.includes(kind)).map((stop) => [stop.start, stop.departure]);
  paint(waitColour, [...route.stops.map((stop) => [stop.arrival, stop.start]), ...spans("wait")]);
  paint(loadColour, spans("reload", "supply").map(([start, end]) => [start, Math.max(end, start + (to - from) / 400)]));
  paint(colour(route.vehicle), visits.map((stop) => [stop.start, Math.max(stop.departure, stop.start + (to - from) / 2000)]));
  paint(breakColour, spans("break"));
  const onmousemove = ({ clientX, currentTarget }) => {
    const { left, width } = svg.getBoundingClientRect();
    const time = from + ((clientX - left) / width) * (to - from);
    const stop = route.stops.find(({ start, departure }) => start <= time && time <= departure);
    currentTarget.title = stop ? `${clock(stop.start)}–${clock(stop.departure)} ${stop.customer?.name ?? stop.label}` : clock(time);
  };
  return el("td", { onmousemove }, svg);
}

/** The whole hours that hold these routes, and a table header that shows them. */
function timeScale(routes) {
  const from = 60 * Math.floor(-most(routes, (route) => -route.departure) / 60);
  const to = Math.max(from + 60, 60 * Math.ceil(most(routes, (route) => route.back) / 60));
  const step = 60 * Math.ceil((to - from) / 60 / 12);
  const left = (time) => `left:${(100 * (time - from)) / (to - from)}%`;
  const ticks = Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, index) => from + index * step);
  const axis = () => el("th", null, el("div.axis", null, ticks.map((tick) => el("span", { style: left(tick) }, clock(tick)))));
  return { from, to, left, axis };
}

/** Each customer's visits of all days on one time axis. */
function arrivalsView() {
  const isShown = ({ route }) => (state.vehicle ?? route.vehicle) === route.vehicle;
  const customers = matchingCustomers().filter((customer) => customer.visits.some(isShown));
  if (customers.length === 0) return el("p", null, "No visits match.");
  const { left, axis } = timeScale(plan.routes);
  const mark = ({ route, start }) => el("span.dot", {
    style: `${left(start)};background:${colour(route.vehicle)}`,
    title: `${dayName(route.day)}, ${clock(start)}, ${plan.vehicles[route.vehicle].name}`,
  });
  const apart = (gaps, rule) => el("td.number", null, gaps.length > 0 && [`${amount(gaps[0], 1)} min`, rule && el("span.quiet", null, ` ${rule}`)]);
  const row = (customer) => {
    const { visits, spread, band } = customer;
    const times = visits.map(({ start }) => start).sort((a, b) => a - b);
    const gaps = times.slice(1).map((time, index) => time - times[index]).sort((a, b) => a - b);
    return el("tr", null, el("td", null, customerLink(customer)), el("td", null, el("div.axis", null, visits.map(mark))),
      el("td.number", null, new Set(visits.map(({ route }) => route.vehicle)).size),
      apart(gaps, spread !== undefined && `≥ ${amount(spread, 1)}`),
      apart(gaps.map(() => times.at(-1) - times[0]), band !== undefined && `≤ ${amount(band, 1)}`));
  };
  const [shown, more] = paged(customers, 300);
  return [
    legend(plan.vehicles.map(({ name }, index) => [colour(index), name])),
    table("table.timeline.arrivals", ["Customer", axis(), ["Drivers", "Closest two", "Farthest two"].map((text) => el("th.number", null, text))], shown.map(row)),
    more,
  ];
}

function timelineView() {
  const routes = selectedRoutes({ day: null, vehicle: state.vehicle }).sort((a, b) => a.vehicle - b.vehicle || a.day - b.day);
  if (routes.length === 0) return el("p", null, "Nothing is driven.");
  const { from, to, axis } = timeScale(routes);
  const row = (route) => el("tr", null,
    el("td", null, el("button.link", { onclick: () => update({ view: "map", day: route.day, vehicle: route.vehicle }) }, dayName(route.day))),
    timelineBar(route, from, to), el("td.number.quiet", null, `${stopFacts(route)} · ${hours(duration(route))}${route.night ? " · night away" : ""}`));
  const [shown, more] = paged(routes, 300);
  return [
    legend([[colour(state.vehicle ?? 0), "Service"], [driveColour, "Driving"], [waitColour, "Waiting"], [breakColour, "Break"],
      ...(plan.waypoints.length > 0 ? [[loadColour, "Loading"]] : [])]),
    [...new Set(shown.map((route) => route.vehicle))].map((vehicle) =>
      table("table.timeline", [plan.vehicles[vehicle].name, axis(), ""], shown.filter((route) => route.vehicle === vehicle).map(row))),
    more,
  ];
}

/** A row for each group of routes. Bars are to the scale of the largest in their column. */
function workloadTable(title, heading, groups) {
  const measures = [
    { name: "Hours", of: duration, text: hours, limit: (route) => route.limit },
    { name: "Distance", of: (route) => route.distance, text: length, limit: () => null },
    ...plan.units.map((unit, index) => ({ name: loadName(unit), of: (route) => route.load[index], text: (value) => amount(value, 1),
      limit: (route) => route.trips * plan.vehicles[route.vehicle].capacity[index] })),
  ];
  for (const measure of measures) measure.top = most(groups, ({ routes }) => sum(routes, measure.of)) || 1;
  const meter = (routes, { of, text, limit, top }) => {
    const value = sum(routes, of);
    const share = routes.every((route) => limit(route) > 0) ? `${amount((100 * value) / sum(routes, limit))}%` : "";
    return el("td", null, el("div.meter", null, el("span.number", null, text(value)),
      el("div.track", null, el("div", { style: `width:${(100 * value) / top}%` })), el("span.quiet", { style: "min-width:36px" }, share)));
  };
  const row = ({ name, routes }) => el("tr", null, el("td", { style: "white-space:nowrap" }, name), el("td.number", null, amount(routes.length)),
    el("td.number", null, amount(sum(routes, (route) => route.visits))), measures.map((measure) => meter(routes, measure)));
  return [el("h2", null, title),
    table("table.wide", [heading, el("th.number", null, "Routes"), el("th.number", null, "Visits"), measures.map(({ name }) => name)], groups.map(row))];
}

function workloadView() {
  const group = (name, day, vehicle) => ({ name, routes: selectedRoutes({ day, vehicle }) });
  const days = drivenDays.map((day) => group(dayName(day), day, state.vehicle)).filter(({ routes }) => routes.length > 0);
  return [
    el("p.quiet", null, "Percentages are of the shifts and the capacity of the vehicles that drive, for each of their trips."),
    workloadTable("By vehicle", "Vehicle", plan.vehicles.map(({ name }, vehicle) => group(name, null, vehicle))),
    workloadTable(state.vehicle === null ? "By day" : `By day, ${plan.vehicles[state.vehicle].name}`, "Day", days),
  ];
}
