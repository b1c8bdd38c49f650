// The tools on a customer's card: move a visit at a known price, and lock the customer.
import { checkbox, labelled, select } from "./controls.js";
import { spelled } from "./dates.js";
import { guarded, refill, toast } from "./screen.js";
import { reworded, signed } from "./wording.js";

/** @typedef {import("./open-plan.js").OpenPlan} OpenPlan */

/** So many days near the visit's own, and so many drivers who pass near it, show their price without being asked. */
const nearbyDays = 4;
const nearbyDrivers = 3;
/** @type {Record<string, string>} */
const exceptionWords = { moved: "It counts as an exception: the other visits keep their days.", stand_in: "It counts as an exception: the driver stands in this once." };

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
  const line = (/** @type {string} */ spec) => (/** @type {string} */ text) => el(spec, null, spelled(text.charAt(0).toUpperCase() + text.slice(1)));
  const unit = plan.distanceUnit ? ` ${plan.distanceUnit}` : " distance";
  const [{ stop, start, lasting }] = quote.visits;
  return [
    el("div.price", null, el("b", null, `Cost ${signed(quote.cost, 1)}`), ` ${signed(quote.distance, 1)}${unit} · ${signed(quote.minutes, 0)} min`),
    el("div.quiet", null, `It becomes stop ${stop}, at ${clock(start)}.`),
    plan.master && el("div", null, lasting ? "From now on: the master rounds change." : "For this time only: the master rounds stay."),
    quote.breaks.length === 0 && el("div.good", null, quote.mends.length > 0 ? `✓ Mends ${counted(quote.mends.length, "broken rule")}` : "✓ Keeps every rule"),
    quote.breaks.length > 0 && el("b.bad", null, `Breaks ${counted(quote.breaks.length, "rule")}`),
    quote.breaks.slice(0, 4).map(reworded).map(line("div.bad")),
    quote.breaks.length === 0 && [...new Set(quote.exceptions.map(({ kind, detail }) => exceptionWords[kind] || `it ${detail}.`))].slice(0, 2).map(line("div.caution")),
  ];
}

class Mover {
  /**
   * @param {OpenPlan} open
   * @param {Visit} visit
   */
  constructor(open, visit) {
    this.open = open;
    this.visit = visit;
    this.ownVehicle = plan.vehicles[visit.route.vehicle].name;
    this.later = visit.customer.visits.filter(({ route }) => route.day > visit.route.day);
    this.takesLater = false;
    this.turn = 0;
    /** @type {[number, string][]} */
    const days = plan.days.map((_, day) => [day, dayName(day)]);
    this.day = select({}, days.slice(open.notes.driven), visit.route.day, () => this.showPrices());
    this.vehicle = select({}, open.job.vehicles.map((name) => [name, name]), this.ownVehicle, () => this.showPrices());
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
      .map(({ route }) => ({ id: visit.customer.id, day: route.day + 1, to_day: route.day + 1 + shift, to_vehicle: vehicle }));
  }

  /**
   * Gives the server's message if the moves cannot be made.
   * @param {Move[]} moves
   */
  quote(moves) {
    const key = JSON.stringify(moves);
    const quote = this.quotes.get(key) || this.open.quote(moves).catch((error) => spelled(error.message));
    this.quotes.set(key, quote);
    return quote;
  }

  /** The days and the drivers that are worth a look, given the other of the two as it is chosen. */
  shortcuts() {
    const { customer, route: own } = this.visit;
    const [day, vehicle] = [Number(this.day.value), this.vehicle.value];
    const taken = new Set(this.takesLater ? [] : customer.visits.map(({ route }) => route.day).filter((one) => one !== own.day));
    const days = drivenDays.filter((one) => one >= this.open.notes.driven && !taken.has(one) && this.movesTo(one, vehicle).length > 0)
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
    const { id, name } = this.visit.customer;
    const [day, vehicle] = [Number(this.day.value), this.vehicle.value];
    const moves = this.movesTo(day, vehicle);
    const quote = await this.quote(moves);
    await this.open.move(id, moves);
    const lasts = typeof quote !== "string" && quote.visits[0].lasting;
    const locked = /** @type {const} */ (["days", "driver"]).filter((kind) => this.open.locks(kind).has(id));
    update({ customer: state.customer, day, vehicle: plan.vehicles.findIndex((one) => one.name === vehicle) });
    byId("side").focus({ preventScroll: true });
    toast(`${name} is now with ${vehicle} on ${dayName(day)}${lasts ? `, from now on. Locked: its ${locked.join(" and its ")}` : ", for this time"}.`);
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
 * @param {OpenPlan} open
 * @param {Customer} customer
 */
export function editingCard(open, customer) {
  const visit = customer.visits.find(({ route }) => route.day === state.day) || customer.visits[0];
  if (!visit) return null;
  const lock = (/** @type {import("./open-plan.js").LockKind} */ kind) => checkbox(`Lock its ${kind}`, open.locks(kind).has(customer.id),
    (isOn) => guarded(() => open.setLock(kind, customer.id, isOn))());
  const isUnlocked = [...open.notes.unlockDays, ...open.notes.unlockDriver].includes(customer.id);
  return [
    visit.route.day < open.notes.driven ? el("p.quiet", null, `${dayName(visit.route.day)} has been driven. Choose a later visit to move it.`) : new Mover(open, visit).build(),
    el("div.locks", null, lock("days"), lock("driver")),
    isUnlocked && el("p.quiet", null, "When you plan again, any of its visits that were moved by hand are free too."),
  ];
}

/**
 * @param {OpenPlan} open
 * @param {Visit} visit
 */
export function editingMarks(open, { customer: { id }, route }) {
  const { missed } = open.notes;
  return [
    (open.locks("days").has(id) || open.locks("driver").has(id)) && el("span.exception.locked", null, "Locked"),
    missed.some((one) => one.id === id && one.day === route.day + 1) && el("span.exception.skipped", null, "Missed"),
  ];
}
