// Driver sheets: one page for each route.

/** On screen, sheets are added until they hold this many stops. Printing takes all that are selected. */
const stopsOnScreen = 1200;
/** In print, a route with more stops than the first gets one line for each, and then smaller type, so as to fit one page. */
const roomyStops = 16;
const linesOnPage = 40;
const smallestPrint = 0.6;
let printing = false;

function driverSheet(route) {
  const vehicle = plan.vehicles[route.vehicle];
  const aside = (time, text, distance, load = []) => el("tr.aside", null, el("td"), el("td.number", null, time), el("td", null, text),
    el("td.open"), plan.units.map((name, unit) => el("td.number.load", { "data-unit": name || "load" }, unit in load && amount(load[unit], 2))), el("td.number.drive", null, distance), el("td"));
  const row = (stop) => {
    const { customer } = stop;
    if (!customer) return aside(clock(stop.start), `${stop.label} until ${clock(stop.departure)}`, stop.kind !== "break" && length(stop.distance, 1), stop.load);
    const details = [customer.id !== customer.name && customer.id, ...customer.details.map(([, value]) => value)].filter(Boolean);
    return el("tr", null, el("td.number", null, stop.number), el("td.number", null, el("b", null, clock(stop.start)), el("small", null, `to ${clock(stop.departure)}`)),
      el("td", null, el("b", null, customer.name), exceptionMarks(stop, "full"), el("small", null, details.join(" · "))), el("td.open", null, stop.hours),
      stop.load.map((value, unit) => el("td.number.load", { "data-unit": plan.units[unit] || "load" }, amount(value, 2))), el("td.number.drive", null, length(stop.distance, 1)), el("td", null, el("span.tick")));
  };
  const right = (text) => el("th.number", null, text);
  const loads = plan.units.map((unit, index) => ` · ${unit ? "" : "load "}${amount(route.load[index], 2)} ${unit}`).join("");
  const shrink = Math.max(smallestPrint, Math.min(1, linesOnPage / (route.stops.length + 6)));
  return el(route.stops.length > roomyStops ? "article.sheet.dense" : "article.sheet", { style: `--shrink:${shrink}` },
    el("h2", null, el("span", null, vehicle.name), el("span", null, fullDayName(route.day))),
    el("div.quiet", null, routeFacts(route) + loads),
    table("table", [right("#"), right("Time"), "Customer", "Open", plan.units.map((unit) => right(loadName(unit))), right("Drive"), "Done"], [
      vehicle.start !== null && aside(clock(route.departure), `Leave ${plan.depots[vehicle.start].name}`),
      route.stops.map(row),
      vehicle.end !== null && aside(clock(route.back), `Arrive at ${plan.depots[vehicle.end].name}`, length(route.distanceHome, 1)),
    ]));
}

function sheetsView() {
  const routes = selectedRoutes();
  if (routes.length === 0) return el("p", null, "Nothing is driven.");
  const perPage = Math.ceil((stopsOnScreen * routes.length) / sum(routes, (route) => route.stops.length));
  const [shown, more] = paged(routes, printing ? routes.length : perPage);
  return [el("button.action", { onclick: () => window.print() }, `Print ${counted(routes.length, "sheet")}`), shown.map(driverSheet), more];
}

for (const event of ["beforeprint", "afterprint"]) {
  window.addEventListener(event, () => {
    printing = event === "beforeprint";
    if (plan && state.view === "sheets") render();
  });
}
