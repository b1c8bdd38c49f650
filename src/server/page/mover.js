// The tools on a customer's card: move a visit at a known price, and lock the customer.
import { checkbox, labelled, select } from "./controls.js";
import { spelled } from "./dates.js";
import { guarded, toast } from "./screen.js";
import { signed } from "./wording.js";

/** @typedef {import("./open-plan.js").OpenPlan} OpenPlan */

/** So many days near the visit's own show their price without being asked. */
const nearbyDays = 4;

/**
 * @param {string[]} ids
 * @param {string} id
 * @param {boolean} isIn
 */
const withId = (ids, id, isIn) => [...ids.filter((other) => other !== id), ...(isIn ? [id] : [])];

/** @param {Quote} quote */
function describe(quote) {
  const line = (/** @type {string} */ spec) => (/** @type {string} */ text) => el(spec, null, spelled(text.charAt(0).toUpperCase() + text.slice(1)));
  const unit = plan.distanceUnit ? ` ${plan.distanceUnit}` : " distance";
  const [{ stop, start }] = quote.visits;
  return [
    el("div.price", null, el("b", null, `Cost ${signed(quote.cost, 1)}`), ` ${signed(quote.distance, 1)}${unit} · ${signed(quote.minutes, 0)} min`),
    el("div.quiet", null, `It becomes stop ${stop}, at ${clock(start)}.`),
    quote.breaks.length === 0 && el("div.good", null, quote.mends.length > 0 ? `✓ Mends ${counted(quote.mends.length, "broken rule")}` : "✓ Keeps every rule"),
    quote.breaks.length > 0 && el("b.bad", null, `Breaks ${counted(quote.breaks.length, "rule")}`),
    quote.breaks.slice(0, 4).map(line("div.bad")),
    quote.exceptions.slice(0, 2).map(({ detail }) => line("div.caution")(`as an exception: it ${detail}`)),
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
    this.day = select({}, days.slice(open.notes.driven), visit.route.day, () => this.showPrices(false));
    this.vehicle = select({}, open.job.vehicles.map((name) => [name, name]), this.ownVehicle, () => this.showPrices(true));
    this.nearby = el("div.nearby", { role: "group", "aria-label": "The price of days nearby" });
    this.outcome = el("div.outcome", { "aria-live": "polite" });
    this.button = /** @type {HTMLButtonElement} */ (el("button.action.primary", { onclick: guarded(() => this.move()) }, "Move"));
  }

  /**
   * Later visits go along by as many days, unless that is past the period's end.
   * @param {number} day
   * @returns {Move[]}
   */
  movesTo(day) {
    const { visit } = this;
    const shift = day - visit.route.day;
    return [visit, ...(this.takesLater ? this.later : [])].filter(({ route }) => route.day + shift < plan.days.length)
      .map(({ route }) => ({ id: visit.customer.id, day: route.day + 1, to_day: route.day + 1 + shift, to_vehicle: this.vehicle.value }));
  }

  /** @param {number} day */
  isNoMove(day) {
    const isOwn = (/** @type {Visit} */ { route }) => plan.vehicles[route.vehicle].name === this.vehicle.value;
    return day === this.visit.route.day && [this.visit, ...(this.takesLater ? this.later : [])].every(isOwn);
  }

  /** @param {boolean} withNearby */
  async showPrices(withNearby) {
    const turn = ++this.turn;
    const day = Number(this.day.value);
    if (withNearby) this.showNearby();
    for (const chip of this.nearby.children) chip.setAttribute("aria-pressed", String(chip.getAttribute("data-day") === this.day.value));
    this.button.disabled = true;
    fill(this.outcome, el("div.quiet", null, this.isNoMove(day) ? "Choose another day or driver to see the price." : "Working out the price…"));
    if (this.isNoMove(day)) return;
    const quote = await this.open.quote(this.movesTo(day)).catch((error) => spelled(error.message));
    if (turn !== this.turn) return;
    fill(this.outcome, typeof quote === "string" ? el("div.bad", null, quote) : describe(quote));
    fill(this.button, typeof quote !== "string" && quote.breaks.length > 0 ? "Move anyway" : "Move");
    this.button.disabled = typeof quote === "string";
  }

  async showNearby() {
    const own = this.visit.route.day;
    const taken = new Set(this.takesLater ? [] : this.visit.customer.visits.map(({ route }) => route.day).filter((day) => day !== own));
    const days = drivenDays.filter((day) => day >= this.open.notes.driven && !taken.has(day) && !this.isNoMove(day))
      .sort((a, b) => Math.abs(a - own) - Math.abs(b - own)).slice(0, nearbyDays).sort((a, b) => a - b);
    const prices = days.map(() => el("b", null, "…"));
    const choose = (/** @type {number} */ day) => {
      this.day.value = String(day);
      this.showPrices(false);
    };
    fill(this.nearby, days.map((day, index) => el("button", { "data-day": day, onclick: () => choose(day) }, dayName(day).replace(/ [A-Z][a-z]{2}$/, ""), prices[index])));
    for (const [index, price] of prices.entries()) {
      const quote = await this.open.quote(this.movesTo(days[index])).catch(() => null);
      if (!price.isConnected) return;
      fill(price, quote ? `${quote.breaks.length > 0 ? "✕ " : ""}${signed(quote.cost, 1)}` : "✕").className = quote && quote.breaks.length === 0 ? "good" : "bad";
    }
  }

  /** A visit that was moved by hand is meant to stay, so its customer is locked too. */
  async move() {
    const { id, name } = this.visit.customer;
    const [day, vehicle] = [Number(this.day.value), this.vehicle.value];
    await this.open.edit(({ lockDays, lockDriver }) => ({ lockDays: withId(lockDays, id, true), lockDriver: withId(lockDriver, id, true) }), this.movesTo(day));
    update({ customer: state.customer, day, vehicle: plan.vehicles.findIndex((one) => one.name === vehicle) });
    toast(`${name} is now with ${vehicle} on ${dayName(day)}, and is locked.`);
  }

  build() {
    this.showPrices(true);
    const takeLater = (/** @type {boolean} */ isOn) => {
      this.takesLater = isOn;
      this.showPrices(true);
    };
    return el("section.mover", null, el("h3", null, `Move the visit of ${dayName(this.visit.route.day)}`),
      el("div.fields", null, labelled("To day", this.day), labelled("To driver", this.vehicle)), this.nearby,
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
  const lock = (/** @type {"lockDays" | "lockDriver"} */ key, /** @type {string} */ text) => checkbox(text, open.notes[key].includes(customer.id),
    (isOn) => guarded(() => open.edit((notes) => ({ [key]: withId(notes[key], customer.id, isOn) })))());
  return [
    visit.route.day < open.notes.driven ? el("p.quiet", null, `${dayName(visit.route.day)} has been driven. Choose a later visit to move it.`) : new Mover(open, visit).build(),
    el("div.locks", null, lock("lockDays", "Lock its days"), lock("lockDriver", "Lock its driver")),
  ];
}

/**
 * @param {OpenPlan} open
 * @param {Visit} visit
 */
export function editingMarks(open, { customer: { id }, route }) {
  const { lockDays, lockDriver, missed } = open.notes;
  return [
    (lockDays.includes(id) || lockDriver.includes(id)) && el("span.exception.locked", null, "Locked"),
    missed.some((one) => one.id === id && one.day === route.day + 1) && el("span.exception.skipped", null, "Missed"),
  ];
}
