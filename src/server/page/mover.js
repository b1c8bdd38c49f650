// The tools on a customer's card: move a visit at a known price, and lock the customer.
import { ask } from "./api.js";
import { checkbox, labelled, select } from "./controls.js";
import { daysBetween } from "./dates.js";
import { guarded, refill, toast } from "./screen.js";
import { plainText, signed } from "./wording.js";

/** @typedef {import("./firm.js").Firm} Firm */

/** So many days near the visit's own, and so many drivers who pass near it, show their price without being asked. */
const nearbyDays = 4;
const nearbyDrivers = 3;
/** @type {Record<string, string>} */
const exceptionWords = { moved: "It counts as an exception: the other visits keep their days.", stand_in: "It counts as an exception: the driver stands in this once." };

/**
 * The planner has ticked these locks since the plan was made.
 * @type {WeakMap<Plan, Map<string, { days: boolean, driver: boolean }>>}
 */
const newLocks = new WeakMap();

/** @param {number} day */
const dateOf = (day) => plan.days[day].date || "";
/** @param {Firm} firm */
const firstOpenDay = (firm) => Math.max(0, daysBetween(dateOf(0), firm.status.first_open));

/** @param {string} id */
function locksOf(id) {
  const { days = false, driver = false } = (newLocks.get(plan) || new Map()).get(id) || plan.locks.find((lock) => lock.id === id) || {};
  return { days, driver };
}

/**
 * The square of the least distance, in degrees, from a customer to the stops of a route.
 * @param {Customer} customer
 * @param {Route} route
 */
function nearness({ at }, route) {
  const apart = (/** @type {LatLon} */ [lat, lon]) => (at ? (lat - at[0]) ** 2 + (lon - at[1]) ** 2 : 0);
  return Math.min(1e9, ...route.stops.map(({ customer }) => (customer && customer.at ? apart(customer.at) : 1e9)));
}

/** @param {Quote} quote */
function describe(quote) {
  const line = (/** @type {string} */ spec) => (/** @type {string} */ text) => el(spec, null, plainText(text));
  const unit = plan.distanceUnit ? ` ${plan.distanceUnit}` : " distance";
  const [{ stop, start, lasting }] = quote.visits;
  return [
    el("div.price", null, el("b", null, `Cost ${signed(quote.cost, 1)}`), ` ${signed(quote.distance, 1)}${unit} · ${signed(quote.minutes, 0)} min`),
    el("div.quiet", null, `It becomes stop ${stop}, at ${clock(start)}.`),
    plan.master && el("div", null, lasting ? "From now on: the master rounds change." : "For this time only: the master rounds stay."),
    quote.breaks.length === 0 && el("div.good", null, quote.mends.length > 0 ? `✓ Mends ${counted(quote.mends.length, "broken rule")}` : "✓ Keeps every rule"),
    quote.breaks.length > 0 && el("b.bad", null, `Breaks ${counted(quote.breaks.length, "rule")}`),
    quote.breaks.slice(0, 4).map(line("div.bad")),
    quote.breaks.length === 0 && [...new Set(quote.exceptions.map(({ kind, detail }) => exceptionWords[kind] || `it ${detail}.`))].slice(0, 2).map(line("div.caution")),
  ];
}

class Mover {
  /**
   * @param {Firm} firm
   * @param {Visit} visit
   */
  constructor(firm, visit) {
    this.firm = firm;
    this.visit = visit;
    this.ownVehicle = plan.vehicles[visit.route.vehicle].name;
    this.later = visit.customer.visits.filter(({ route }) => route.day > visit.route.day);
    this.takesLater = false;
    this.turn = 0;
    /** @type {[number, string][]} */
    const days = plan.days.map((_, day) => [day, dayName(day)]);
    this.day = select({}, days.slice(firstOpenDay(firm)), visit.route.day, () => this.showPrices());
    this.vehicle = select({}, (firm.plan ? firm.plan.drivers : []).map((name) => [name, name]), this.ownVehicle, () => this.showPrices());
    /**
     * The prices that have been asked for, by their moves.
     * @type {Map<string, Promise<Quote | string>>}
     */
    this.quotes = new Map();
    this.nearDays = el("div.nearby", { role: "group", "aria-label": "The prices of days nearby" });
    this.nearDrivers = el("div.nearby", { role: "group", "aria-label": "The prices of drivers nearby" });
    this.outcome = el("div.outcome", { "aria-live": "polite" });
    this.button = /** @type {HTMLButtonElement} */ (el("button.action.primary", { onclick: guarded(() => this.move()) }, "Move"));
  }

  /**
   * Later visits go along by as many days, unless that is past the period's end. A visit that stays is no move.
   * @param {number} day
   * @param {string} vehicle
   * @returns {Move[]}
   */
  movesTo(day, vehicle) {
    const { visit } = this;
    const shift = day - visit.route.day;
    return [visit, ...(this.takesLater ? this.later : [])]
      .filter(({ route }) => route.day + shift < plan.days.length && (shift !== 0 || plan.vehicles[route.vehicle].name !== vehicle))
      .map(({ route }) => ({ id: visit.customer.id, date: dateOf(route.day), to_date: dateOf(route.day + shift), to_driver: vehicle }));
  }

  /**
   * Gives the server's message if the moves cannot be made.
   * @param {Move[]} moves
   */
  quote(moves) {
    const key = JSON.stringify(moves);
    const quote = this.quotes.get(key) || ask("POST", `${this.firm.path}/quotes`, { moves }).catch((error) => plainText(error.message));
    this.quotes.set(key, quote);
    return quote;
  }

  /** The days and the drivers that are worth a look, given the other of the two as it is chosen. */
  shortcuts() {
    const { customer, route: own } = this.visit;
    const [day, vehicle] = [Number(this.day.value), this.vehicle.value];
    const taken = new Set(this.takesLater ? [] : customer.visits.map(({ route }) => route.day).filter((one) => one !== own.day));
    const days = drivenDays.filter((one) => one >= firstOpenDay(this.firm) && !taken.has(one) && this.movesTo(one, vehicle).length > 0)
      .sort((a, b) => Math.abs(a - own.day) - Math.abs(b - own.day)).slice(0, nearbyDays).sort((a, b) => a - b);
    const drivers = plan.routes.filter((route) => route.day === day && route !== own).sort((a, b) => nearness(customer, a) - nearness(customer, b))
      .slice(0, nearbyDrivers).map((route) => plan.vehicles[route.vehicle].name);
    return [
      ...days.map((one) => ({ row: this.nearDays, text: dayName(one).replace(/ [A-Z][a-z]{2}$/, ""), day: one, vehicle })),
      ...drivers.map((name) => ({ row: this.nearDrivers, text: name, day, vehicle: name })),
    ].map((shortcut) => ({ ...shortcut, isChosen: shortcut.day === day && shortcut.vehicle === vehicle, price: el("b", null, "…") }));
  }

  /** The chosen move is priced first, and then the shortcuts one by one, for as long as they are on the screen. */
  async showPrices() {
    const turn = ++this.turn;
    const moves = this.movesTo(Number(this.day.value), this.vehicle.value);
    const shortcuts = this.shortcuts();
    for (const row of [this.nearDays, this.nearDrivers]) {
      refill(row, shortcuts.filter((one) => one.row === row).map(({ text, day, vehicle, isChosen, price }) =>
        el("button", { "aria-pressed": String(isChosen), "data-key": text, onclick: () => this.choose(day, vehicle) }, text, price)));
    }
    this.button.disabled = true;
    fill(this.outcome, el("div.quiet", null, moves.length === 0 ? "Choose another day or driver." : "Working out the price…"));
    const chosen = await (moves.length > 0 ? this.quote(moves) : null);
    if (turn !== this.turn) return;
    if (chosen) fill(this.outcome, typeof chosen === "string" ? el("div.bad", null, chosen) : describe(chosen));
    const isPossible = chosen !== null && typeof chosen !== "string";
    fill(this.button, isPossible && chosen.breaks.length > 0 ? "Move anyway" : "Move");
    this.button.disabled = !isPossible;
    for (const { day, vehicle, price } of shortcuts) {
      if (!price.isConnected) return;
      const quote = await this.quote(this.movesTo(day, vehicle));
      const isGood = typeof quote !== "string" && quote.breaks.length === 0;
      fill(price, [isGood ? "" : "✕ ", typeof quote !== "string" && signed(quote.cost, 1)]).className = isGood ? "good" : "bad";
    }
  }

  /**
   * @param {number} day
   * @param {string} vehicle
   */
  choose(day, vehicle) {
    this.day.value = String(day);
    this.vehicle.value = vehicle;
    this.showPrices();
  }

  /** A visit that was moved by hand is meant to stay, and the plan itself remembers that. */
  async move() {
    const { name } = this.visit.customer;
    const [day, vehicle] = [Number(this.day.value), this.vehicle.value];
    const moves = this.movesTo(day, vehicle);
    const quote = await this.quote(moves);
    // The card follows the visit once the new plan has come.
    Object.assign(state, { day, vehicle: null });
    await this.firm.request("POST", "/moves", { moves });
    byId("side").focus({ preventScroll: true });
    const lasts = typeof quote !== "string" && quote.visits[0].lasting;
    toast(`${name} is now with ${vehicle} on ${dayName(day)}, ${lasts ? "from now on, and is locked" : "for this time"}.`);
  }

  build() {
    this.showPrices();
    const takeLater = (/** @type {boolean} */ isOn) => {
      this.takesLater = isOn;
      this.showPrices();
    };
    return el("section.mover", null, el("h3", null, `Move the visit of ${dayName(this.visit.route.day)}`),
      el("div.fields", null, labelled("To day", this.day), labelled("To driver", this.vehicle)), this.nearDays, this.nearDrivers,
      this.later.length > 0 && checkbox(`And its ${counted(this.later.length, "later visit")} likewise`, false, takeLater), this.outcome, this.button);
  }
}

/**
 * @param {Firm} firm
 * @param {Customer} customer
 */
export function editingCard(firm, customer) {
  const visit = customer.visits.find(({ route }) => route.day === state.day) || customer.visits[0];
  if (!visit) return null;
  const { id } = customer;
  const lock = (/** @type {"days" | "driver"} */ kind) => checkbox(`Lock its ${kind}`, locksOf(id)[kind], (isOn) => {
    const locks = { ...locksOf(id), [kind]: isOn };
    newLocks.set(plan, (newLocks.get(plan) || new Map()).set(id, locks));
    firm.change({ do: "lock", id, ...locks });
  });
  return [
    visit.route.day < firstOpenDay(firm) ? el("p.quiet", null, `${dayName(visit.route.day)} is over or under way. Choose a later visit to move it.`) : new Mover(firm, visit).build(),
    el("div.locks", null, lock("days"), lock("driver")),
  ];
}

/**
 * @param {Firm} firm
 * @param {Visit} visit
 */
export function editingMarks(firm, { customer: { id }, route }) {
  const { days, driver } = locksOf(id);
  return [
    (days || driver) && el("span.exception.locked", null, "Locked"),
    firm.status.missed.some((one) => one.id === id && one.date === dateOf(route.day)) && el("span.exception.skipped", null, "Missed"),
  ];
}
