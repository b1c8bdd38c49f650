// The master rounds, and the changes since the old plan: those that last, and those for this time.
/* global plan, state, el, table, paged, amount, counted, dayName, customerLink, matchingCustomers */
/* exported masterViews */

/**
 * Days count from 0, and a customer is an index of the plan's.
 * @typedef {object} MasterRounds
 * @property {string} start
 * @property {number} days
 * @property {number} today The day of the cycle on which the plan starts.
 * @property {string[]} weekdays Those of the cycle's first seven days.
 * @property {{day: number, vehicle: string, customers: number[]}[]} routes
 * @property {{customer: number, day: number}[]} lost
 * @property {{customer: number, vehicle: string}[]} drivers
 */

/** @typedef {{id: string, customer: number | null, kind: string, detail: string, lasting: boolean}} PlanChange */

/** @type {Record<string, string>} */
const changeWords = {
  lock_broken: "Lock broken", added: "New", removed: "Gone", left_out: "Left out", days: "Other days", driver: "Other driver",
  order: "Other order", time: "Other time", night_cancelled: "No night away",
};

/**
 * Writes the plan's own dates as the other views do.
 * @param {string} text
 */
const withDayNames = (text) => text.replace(/(?:\b[A-Z][a-z]{2} )?(\d{4}-\d\d-\d\d)/g, (whole, date) => {
  const day = plan.days.findIndex((one) => one.date === date);
  return day < 0 ? whole : dayName(day);
});

/** @param {PlanChange[]} changes */
function changeTable(changes) {
  const matching = new Set(matchingCustomers());
  const matches = (/** @type {PlanChange} */ { id, customer }) => (customer === null ? id.includes(state.query.trim()) : matching.has(plan.customers[customer]));
  const [shown, more] = paged(changes.filter(matches), 200);
  /** @param {PlanChange} change */
  const row = ({ id, customer, kind, detail }) => el("tr", null, el("td", null, customer === null ? id : customerLink(plan.customers[customer])),
    el("td", null, id), el("td", null, Object.keys(changeWords).includes(kind) ? changeWords[kind] : kind), el("td", null, withDayNames(detail)));
  return [table("table.wide.changes", ["Customer", "ID", "Change", "What"], shown.map(row)), more];
}

function changesView() {
  const changes = plan.changes || [];
  if (changes.length === 0) return el("p", null, "Every customer keeps its days and its driver.");
  if (!plan.master) return changeTable(changes);
  const section = (/** @type {boolean} */ lasts, /** @type {string} */ title, /** @type {string} */ note, /** @type {string} */ none) => {
    const own = changes.filter(({ lasting }) => lasting === lasts);
    return [el("h2", null, `${title} (${amount(own.length)})`), el("p.quiet", null, own.length > 0 ? note : none), own.length > 0 && changeTable(own)];
  };
  return [
    section(true, "From now on", "These change the master rounds.", "The master rounds stay as they are."),
    section(false, "This time", "These hold only for their dates.", "Nothing differs on these dates alone."),
  ];
}

/**
 * One driver's cycle, with a row for each week and a column for each weekday that has any round.
 * @param {MasterRounds} master
 * @param {string} vehicle
 * @param {Set<Customer>} matching
 */
function masterGrid(master, vehicle, matching) {
  const locked = new Set(plan.locks.map(({ id }) => id));
  const routes = new Map(master.routes.filter((route) => route.vehicle === vehicle).map((route) => [route.day, route.customers]));
  const columns = master.weekdays.map((_, column) => column).filter((column) => master.routes.some(({ day }) => day % 7 === column));
  const stop = (/** @type {number} */ index, /** @type {number} */ position) => {
    const customer = plan.customers[index];
    return matching.has(customer) && el("li", { value: position + 1 }, customerLink(customer), locked.has(customer.id) && el("span.exception.locked", null, "Locked"));
  };
  const round = (/** @type {number[] | undefined} */ stops) => el("td", null, stops ? el("ol", null, stops.map(stop)) : el("span.quiet", null, "No round"));
  const week = (/** @type {unknown} */ _, /** @type {number} */ number) => el("tr", null,
    el("th", { scope: "row" }, `Week ${number + 1}`),
    columns.map((column) => round(routes.get(7 * number + column))));
  const customers = new Set([...routes.values()].flat());
  if (![...customers].some((index) => matching.has(plan.customers[index]))) return null;
  return [
    el("h2", null, vehicle, el("span.quiet", null, ` · ${counted(customers.size, "customer")} in ${counted(routes.size, "round")}`)),
    el("div.master", null, table("table", ["", ...columns.map((column) => master.weekdays[column])], Array.from({ length: master.days / 7 }, week))),
  ];
}

/** @param {MasterRounds} master */
function masterView(master) {
  const matching = new Set(matchingCustomers());
  const chosen = state.vehicle === null ? null : plan.vehicles[state.vehicle].name;
  const vehicles = [...new Set(master.routes.map(({ vehicle }) => vehicle))].filter((name) => chosen === null || name === chosen);
  const [shown, more] = paged(vehicles.sort((a, b) => a.localeCompare(b, "en", { numeric: true })), 6);
  /**
   * @param {string} title
   * @param {string} header
   * @param {[number, string][]} items
   */
  const list = (title, header, items) => {
    const found = items.filter(([index]) => matching.has(plan.customers[index]));
    const [rows, rest] = paged(found, 200);
    const row = (/** @type {[number, string]} */ [index, text]) => el("tr", null, el("td", null, customerLink(plan.customers[index])), el("td", null, text));
    return found.length > 0 && [el("h2", null, `${title} (${amount(found.length)})`), table("table", ["Customer", header], rows.map(row)), rest];
  };
  const cycle = master.days === 7 ? "They are the same in each week."
    : `They repeat every ${master.days / 7} weeks, and this plan starts in week ${Math.floor(master.today / 7) + 1}.`;
  return [
    el("p.quiet", null, `These are the rounds that are driven when nothing happens. ${cycle}`),
    list("No room in the cycle", "Due", master.lost.map(({ customer, day }) => [customer, `${master.weekdays[day % 7]} of week ${Math.floor(day / 7) + 1}`])),
    shown.map((vehicle) => masterGrid(master, vehicle, matching)),
    more,
    list("Planned from their last visit", "Usual driver", master.drivers.filter(({ vehicle }) => chosen === null || vehicle === chosen).map(({ customer, vehicle }) => [customer, vehicle])),
  ];
}

/** The tabs, as far as the plan has anything to show in them. */
function masterViews() {
  const { master, changes } = plan;
  return {
    ...(changes && { changes: { title: `Changes (${amount(changes.length)})`, build: changesView, searches: true } }),
    ...(master && { master: { title: "Master rounds", build: () => masterView(master), byVehicle: true, searches: true } }),
  };
}
