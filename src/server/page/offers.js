// The days that can be promised to a prospect at a point on the map.
import { ask } from "./api.js";
import { input, labelled, select } from "./controls.js";
import { dayTitle, weekdayOf } from "./dates.js";
import { confirmed, guarded } from "./screen.js";
import { notice, signed } from "./wording.js";

const mostShown = 6;
/** @type {[string, string][]} */
const frequencies = [["weekly", "Weekly"], ["every 2 weeks", "Every 2 weeks"], ["every 4 weeks", "Every 4 weeks"], ["2x per week", "Twice a week"], ["once", "Once"]];
/** These are the prospect's cells by their fields. They stay from one click to the next. */
const terms = { frequency: "weekly", service: "20", windows: "", demand: "" };
/** An offer that starts next week has fewer visits in the plan, and is no cheaper for that. */
const costOfVisit = (/** @type {Offer} */ { cost, visits }) => cost / visits.length;
const filledTerms = () => Object.fromEntries(Object.entries(terms).filter(([, value]) => value));

/**
 * The promise becomes the customer's own rule, which the planner can loosen in the table.
 * @param {import("./firm.js").Firm} firm
 * @param {LatLon} at
 * @param {Offer} offer
 */
async function accept(firm, [lat, lon], { visits }) {
  const name = input({ required: "" });
  const promise = el("p", null, `Its first visit is on ${dayTitle(visits[0].date)}. It keeps these weekdays and this driver, until you empty those cells.`);
  if (!await confirmed("A new customer", [labelled("Name", name), promise], "Add")) return false;
  const all = (/** @type {(visit: DatedVisit) => string} */ part) => [...new Set(visits.map(part))].join(", ");
  const fields = { ...filledTerms(), name: name.value.trim(), vehicles: all(({ driver }) => driver), "visits.days": all(({ date }) => weekdayOf(date)),
    "visits.first_day": visits[0].date, "visits.next_due": visits[0].date };
  return firm.change({ do: "add_row", table: "customers", fields, lat, lon });
}

/**
 * @param {import("./firm.js").Firm} firm
 * @param {LatLon} at
 * @param {boolean} isGeographic
 * @param {() => void} close
 */
export function offerNote(firm, at, isGeographic, close) {
  const list = el("div.offers", { "aria-live": "polite" });
  const row = (/** @type {Offer} */ offer) => {
    const [{ date, driver, start }, ...rest] = offer.visits;
    const onclick = guarded(async () => await accept(firm, at, offer) && close());
    return el("button.row", { onclick }, el("span.grow", null, el("b", null, dayTitle(date)), ` at ${clock(start)}, ${driver}`,
      rest.length > 0 && el("small", null, `then ${rest.slice(0, 3).map((visit) => dayTitle(visit.date)).join(", ")}${rest.length > 3 ? ", …" : ""}`)), signed(costOfVisit(offer), 1));
  };
  let turn = 0;
  const look = async () => {
    const mine = ++turn;
    const place = isGeographic ? { lat: at[0], lon: at[1] } : { x: at[1], y: at[0] };
    const content = await ask("POST", `${firm.path}/offers`, { ...place, fields: filledTerms() }).then(({ offers }) => (offers.length > 0
      ? [el("p.quiet", null, "Choose one to add the customer. Each has what one of its visits adds to the cost."), offers.sort((/** @type {Offer} */ a, /** @type {Offer} */ b) => costOfVisit(a) - costOfVisit(b)).slice(0, mostShown).map(row)]
      : el("p", null, "No day has room for it beside the other visits as they are.")), (error) => notice("error", error.message));
    if (mine === turn) fill(list, content);
  };
  const setter = (/** @type {keyof typeof terms} */ field) => (/** @type {string} */ value) => {
    terms[field] = value;
    look();
  };
  const box = (/** @type {keyof typeof terms} */ field, placeholder = "") => input({ value: terms[field], placeholder }, setter(field));
  look();
  return el("div.offering", null, el("div.toolbar", null, el("b.grow", null, "A prospect here"), el("button.link", { onclick: close }, "Close")),
    el("div.fields", null, labelled("How often", select({}, frequencies, terms.frequency, setter("frequency"))), labelled("Minutes at the stop", box("service")),
      labelled("Opening hours", box("windows", "Any time")), labelled("Load", box("demand", "None"))), list);
}
