// What was due, made and missed, by driver and by customer.
import { ask } from "./api.js";
import { input } from "./controls.js";
import { addDays, dayTitle } from "./dates.js";
import { confirmed, guarded, showScreen } from "./screen.js";
import { notice } from "./wording.js";

const mostRows = 200;
/** @type {Record<string, string>} */
const outcomeWords = { done: "Done", missed: "Missed", skipped: "Skipped", "": "Not marked" };

/** @param {import("./firm.js").Firm} firm */
export function showHistory(firm) {
  const { today } = firm.status;
  const from = input({ type: "date", value: addDays(today, -91), "aria-label": "From" }, () => load());
  const to = input({ type: "date", value: today, "aria-label": "Until" }, () => load());
  const search = input({ type: "search", placeholder: "Search", "aria-label": "Search the history" }, () => draw());
  const body = el("div", null);
  /** @type {{ drivers: Tally[], customers: Tally[] }} */
  let tallies = { drivers: [], customers: [] };
  const span = () => ({ from: from.value, to: to.value < today ? to.value : today });

  /**
   * @param {"driver" | "customer"} kind
   * @param {Tally} tally
   */
  const showVisits = async (kind, { id, name }) => {
    /** @type {LoggedDay[]} */
    const days = (await ask("GET", `${firm.path}/days?${new URLSearchParams({ ...span(), [kind]: id })}`)).days;
    const rows = days.reverse().flatMap(({ date, driver, stops }) => stops.filter((stop) => stop.id && (kind === "customer" || stop.outcome === "missed")).map((stop) =>
      el("tr", null, el("td.date", null, dayTitle(date)), el("td", null, kind === "customer" ? driver : stop.name),
        el(["missed", "skipped"].includes(stop.outcome) ? "td.bad" : "td", null, outcomeWords[stop.outcome], stop.reason && `: ${stop.reason}`, stop.due !== date && ` (due ${dayTitle(stop.due)})`))));
    confirmed(kind === "customer" ? name : `Missed by ${name}`, rows.length > 0 ? table("table", ["Day", kind === "customer" ? "Driver" : "Customer", "Outcome"], rows) : el("p", null, "Nothing."), "");
  };

  /**
   * @param {"driver" | "customer"} kind
   * @param {string} title
   * @param {Tally[]} all
   */
  const section = (kind, title, all) => {
    const lacking = (/** @type {Tally} */ { due, made }) => due - made;
    const found = all.filter(({ id, name }) => `${id} ${name}`.toLowerCase().includes(search.value.toLowerCase())).sort((a, b) => lacking(b) - lacking(a) || b.missed - a.missed);
    const row = (/** @type {Tally} */ tally) => el("tr", null, el("td", null, el("button.link", { onclick: guarded(() => showVisits(kind, tally)) }, tally.name)),
      [tally.due, tally.made, tally.missed, lacking(tally)].map((count, index) => el(index >= 2 && count > 0 ? "td.number.bad" : "td.number", null, amount(count))));
    return el("section.card", null, el("h2", null, title), table("table.wide", ["Name", ["Due", "Made", "Missed", "Not made"].map((text) => el("th.number", null, text))], found.slice(0, mostRows).map(row)),
      found.length > mostRows && el("p.quiet", null, `Search for any of the other ${amount(found.length - mostRows)}.`));
  };

  function draw() {
    fill(body, tallies.customers.length === 0 ? el("p.lead", null, "Nothing has been driven in these days.")
      : el("div.routes", null, section("driver", "By driver", tallies.drivers), section("customer", "By customer", tallies.customers)));
  }

  function load() {
    if (!from.value || !to.value) return;
    ask("GET", `${firm.path}/history?${new URLSearchParams(span())}`).then((answer) => { tallies = answer; draw(); }, (error) => fill(body, notice("error", error.message)));
  }

  showScreen("page", el("div.broad", null, el("div.toolbar", null, el("h1.grow", null, "History"), search, from, "to", to),
    el("p.lead", null, "A missed visit that was made up counts as missed and as made. Those who lack the most visits come first."), body));
  load();
}
