// The one calendar of holidays and absences.
import { input, labelled, select } from "./controls.js";
import { addDays, dayTitle, mondayOf, spelled } from "./dates.js";
import { refill, showScreen } from "./screen.js";
import { notice } from "./wording.js";

const weeksShown = 8;

/** @param {import("./firm.js").Firm} firm */
export function showCalendar(firm) {
  const { today } = firm.status;
  const [from, to] = [0, 1].map(() => input({ type: "date", value: today, required: "" }));
  const note = input({ placeholder: "Such as leave, or ill" });
  const [who, weeks, list] = [el("div.wide", null), el("div", null), el("div", null)];
  let driver = "";
  let first = mondayOf(today);
  let isOneDay = true;
  from.oninput = () => { to.value = isOneDay || to.value < from.value ? from.value : to.value; };
  to.oninput = () => { isOneDay = false; };
  const onsubmit = async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (!await firm.change({ do: "add_absence", driver, from: from.value, to: to.value, note: note.value.trim() })) return;
    [note.value, isOneDay] = ["", true];
  };

  /** @param {Tables} tables */
  const draw = (tables) => {
    const { calendar, driver_names: names } = tables;
    const mark = (/** @type {Absence} */ one) => el(one.driver ? "div.absent" : "div.holiday", { title: one.note }, one.driver || one.note || "Holiday");
    const day = (/** @type {string} */ date) => el(date === today ? "td.today" : date < today ? "td.past" : "td", null,
      el("button.link", { onclick: () => { from.value = to.value = date; }, title: "Put this day into the form" }, dayTitle(date).slice(4)),
      calendar.filter((one) => one.from <= date && date <= one.to).map(mark));
    const turn = (/** @type {string} */ text, /** @type {number} */ count) => el("button.action", { onclick: () => { first = addDays(first, 7 * count); draw(tables); }, "data-key": text }, text);
    refill(weeks, [el("div.toolbar", null, el("b.grow", null, spelled(`${first} – ${addDays(first, 7 * weeksShown - 1)}`)), turn("Earlier", -weeksShown), turn("Later", weeksShown)),
      table("table.weeks", ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"],
        Array.from({ length: weeksShown }, (_, week) => el("tr", null, Array.from({ length: 7 }, (__, weekday) => day(addDays(first, 7 * week + weekday))))))]);
    refill(who, labelled("Who is off", select({ "data-key": "who" }, [["", "Everybody: a holiday"], ...names.map((name) => /** @type {[string, string]} */ ([name, name]))], driver, (name) => { driver = name; })));
    const row = (/** @type {Absence} */ one) => {
      const title = `${one.driver || "Holiday"}: ${spelled(one.from === one.to ? one.from : `${one.from} – ${one.to}`)}`;
      return el("div.visit-row", null, el("span.grow", null, title, one.note && el("span.quiet", null, ` · ${one.note}`)),
        el("button.link", { onclick: () => firm.change({ do: "remove_absence", key: one.key }), "aria-label": `Remove ${title}` }, "Remove"));
    };
    const coming = calendar.filter((one) => one.to >= (first < today ? first : today)).sort((a, b) => a.from.localeCompare(b.from));
    fill(list, coming.length > 0 ? coming.map(row) : el("p.quiet", null, "Nobody is off."));
  };
  showScreen("page", el("div.columns", null, el("section.card", null, weeks), el("div", null,
    el("section.card", null, el("h2", null, "Add days off"), el("form.fields", { onsubmit }, who, labelled("From", from), labelled("Until", to), labelled("Note", note), el("button.action.primary", null, "Add")),
      el("p.quiet", null, "They hold for every plan, however far ahead they lie. The unmarked visits of a day that is over count as missed.")),
    el("section.card", null, el("h2", null, "Holidays and absences"), list))));
  firm.watchTables(draw, (error) => fill(list, notice("error", error.message)));
}
