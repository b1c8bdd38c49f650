// Step 5: what has been driven and missed, who is off, a newer list, and the next period.
import { chips, fileButton, input, labelled, select } from "./controls.js";
import { addDays, daysBetween, periodName, spelled, today } from "./dates.js";
import { desk } from "./draft.js";
import { leaveName } from "./form-step.js";
import { loadReport, planAgain, planWays } from "./plan-step.js";
import { go, guarded, refill, showScreen, toast } from "./screen.js";

/** @typedef {import("./open-plan.js").OpenPlan} OpenPlan */

/** With more routes on a day, they start folded. On a phone they would push everything else out of sight. */
const mostUnfoldedRoutes = window.innerWidth > 720 ? 6 : 1;

/**
 * @param {string} title
 * @param {Child[]} content
 */
const card = (title, ...content) => el("section.card", null, el("h2", null, title), content);

class UpdateStep {
  /** @param {OpenPlan} open */
  constructor(open) {
    this.open = open;
    /** The day whose visits are listed, counted from 0. */
    this.day = open.notes.driven - 1;
    /**
     * The routes that the planner has folded or unfolded, by their vehicle.
     * @type {Map<number, boolean>}
     */
    this.unfolded = new Map();
    /** @type {File | null} */
    this.sheets = null;
    this.driven = el("div", null);
    this.leaves = el("div", null);
    this.holidays = el("div", null);
    this.leaveForm = el("div", null);
    this.holidayForm = el("div", null);
    /** The forms start after so many driven days. */
    this.formsAreFor = -1;
    this.summary = el("span.grow", { "aria-live": "polite" });
  }

  /** @param {(notes: Notes) => Partial<Notes>} change */
  note(change) {
    return guarded(() => this.open.edit(change))();
  }

  /** A date, or in a plan without dates a day's number. It offers only days that are still to be driven. */
  dayInput() {
    const { start, days } = this.open.job;
    const next = this.open.notes.driven;
    const first = start ? addDays(start, next) : next + 1;
    return input({ type: start ? "date" : "number", min: first, max: !start && days, value: first, required: "" });
  }

  drawForms() {
    const vehicle = select({}, this.open.job.vehicles.map((name) => [name, name]), "");
    const added = (/** @type {string[]} */ items, /** @type {string} */ item) => [...new Set([...items, item])];
    fill(this.leaveForm, this.spanForm(labelled("Driver", vehicle), (days) => ({ off }) => ({ off: added(off, `${vehicle.value}=${days}`) })));
    fill(this.holidayForm, this.spanForm(null, (days) => ({ holidays }) => ({ holidays: added(holidays, days) })));
    this.formsAreFor = this.open.notes.driven;
  }

  /** @param {Visit} visit */
  visitRow({ customer: { id, name }, route, start }) {
    const day = route.day + 1;
    const isThis = (/** @type {Notes["missed"][0]} */ one) => one.id === id && one.day === day;
    const isMissed = this.open.notes.missed.some(isThis);
    const mark = (/** @type {boolean} */ missed) => el(missed ? "button.missed" : "button.done", {
      "aria-pressed": String(missed === isMissed),
      "data-key": `${missed} ${id}`,
      onclick: () => this.note((notes) => ({ missed: [...notes.missed.filter((one) => !isThis(one)), ...(missed ? [{ id, day }] : [])] })),
    }, missed ? "Missed" : "Done");
    return el("div.visit-row", null, el("span.quiet", null, clock(start)), el("span.grow", null, name), el("span.switch", { role: "group", "aria-label": name }, mark(false), mark(true)));
  }

  /**
   * @param {Route} route
   * @param {boolean} startsUnfolded
   */
  routeBlock(route, startsUnfolded) {
    const visits = /** @type {Visit[]} */ (route.stops.filter(({ customer }) => customer));
    const missed = visits.filter(({ customer }) => this.open.notes.missed.some(({ id, day }) => id === customer.id && day === route.day + 1)).length;
    const isUnfolded = this.unfolded.has(route.vehicle) ? Boolean(this.unfolded.get(route.vehicle)) : startsUnfolded;
    const ontoggle = (/** @type {Event} */ { target }) => this.unfolded.set(route.vehicle, /** @type {HTMLDetailsElement} */ (target).open);
    return el("details", { open: isUnfolded, ontoggle },
      el("summary", null, el("b", null, plan.vehicles[route.vehicle].name), ` · ${amount(visits.length - missed)} done`, missed > 0 && el("b.bad", null, `, ${amount(missed)} missed`)),
      visits.map((visit) => this.visitRow(visit)));
  }

  drivenPart() {
    const { driven } = this.open.notes;
    const past = drivenDays.filter((day) => day < driven);
    if (!past.includes(this.day)) this.day = past[past.length - 1];
    /** @type {[number, string][]} */
    const ends = plan.days.map((_, day) => [day + 1, fullDayName(day)]);
    const setDriven = (/** @type {string} */ value) => {
      this.day = -1;
      this.note(({ missed }) => ({ driven: Number(value), missed: missed.filter(({ day }) => day <= Number(value)) }));
    };
    const showDay = (/** @type {string} */ value) => {
      this.day = Number(value);
      this.draw();
    };
    const routes = plan.routes.filter(({ day }) => day === this.day);
    return [
      el("div.fields", null,
        labelled("Driven up to and including", select({ "data-key": "driven" }, [[0, "Nothing yet"], ...ends], driven, setDriven)),
        past.length > 0 && labelled("Show the visits of", select({ "data-key": "day" }, past.map((day) => [day, fullDayName(day)]), this.day, showDay))),
      el("p.quiet", null, past.length > 0 ? "Those days stay as they are. A visit counts as done unless you mark it, and a missed one is made up if a day nearby has room."
        : "Choose the last day that has been driven, and then mark the visits that were missed."),
      routes.map((route) => this.routeBlock(route, routes.length <= mostUnfoldedRoutes)),
    ];
  }

  /**
   * A form that adds a span of days to the notes.
   * @param {Child} first
   * @param {(days: string) => (notes: Notes) => Partial<Notes>} add
   */
  spanForm(first, add) {
    const [from, to] = [this.dayInput(), this.dayInput()];
    const isBefore = () => (from.type === "date" ? to.value < from.value : Number(to.value) < Number(from.value));
    let isOneDay = true;
    from.oninput = () => { to.value = isOneDay || isBefore() ? from.value : to.value; };
    to.oninput = () => { isOneDay = false; };
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      if (isBefore()) toast("The last day lies before the first.", true);
      else this.note(add(from.value === to.value ? from.value : `${from.value} to ${to.value}`));
    };
    return el("form.inline", { onsubmit }, first, labelled("From", from), labelled("Until", to), el("button.action", null, "Add"));
  }

  /** @param {(draft: import("./draft.js").Draft) => Promise<"list" | "form">} prepare */
  async continueWith(prepare) {
    const draft = await this.open.draft();
    draft.sheets = this.sheets;
    const step = await prepare(draft);
    desk.draft = draft;
    go({ step });
  }

  nextPeriod() {
    const { start, days } = this.open.job;
    if (!start) return el("p.quiet", null, "This plan has no dates. Give it a first day under “Fleet and period”, so that another can follow it.");
    const next = { start: addDays(start, days), days };
    const onclick = guarded(() => this.continueWith(async (draft) => {
      draft.set("start", next.start);
      draft.set("days", String(days));
      return "form";
    }));
    return [el("p.quiet", null, `${periodName(next)}. Customers keep their rhythm, their weekday and their driver.`), el("button.action", { onclick }, "Plan the next period")];
  }

  draw() {
    const { notes } = this.open;
    refill(this.driven, this.drivenPart());
    if (this.formsAreFor !== notes.driven) this.drawForms();
    fill(this.leaves, chips(notes.off, leaveName, (off) => this.note(() => ({ off }))));
    fill(this.holidays, chips(notes.holidays, spelled, (holidays) => this.note(() => ({ holidays }))));
    fill(this.summary, [notes.driven > 0 ? `Driven until ${dayName(notes.driven - 1)}` : "Nothing driven yet",
      notes.missed.length > 0 && counted(notes.missed.length, "missed visit"), notes.off.length > 0 && counted(notes.off.length, "absence"),
      notes.holidays.length > 0 && counted(notes.holidays.length, "holiday"), this.sheets && `the sheets in ${this.sheets.name}`].filter(Boolean).join(" · "));
  }

  build() {
    const { job } = this.open;
    const takeList = (/** @type {File} */ file) => guarded(() => this.continueWith((draft) => draft.replaceFile(file).then(() => "list")))();
    const takeSheets = (/** @type {File} */ file) => {
      this.sheets = file;
      this.draw();
    };
    return [
      el("div.columns", null,
        el("div", null, el("h1", null, "What has happened?"), el("p.lead", null, `${job.title || "Plan"}, ${periodName(job)}`), card("Visits done and missed", this.driven)),
        el("div", null,
          card("A driver is off", this.leaves, this.leaveForm),
          card("A holiday", this.holidays, this.holidayForm),
          card("Files", el("p.quiet", null, "Customers have joined, left or changed. Or the drivers have marked their sheets in the workbook."),
            fileButton("button.action", "Upload a newer list", takeList), fileButton("button.action", "Upload driver sheets", takeSheets)),
          card("The next period", this.nextPeriod()))),
      el("div.foot", null, this.summary, el("button.action.primary", { onclick: guarded(() => planAgain(this.open, { sheets: this.sheets })) }, "Update the plan")),
    ];
  }
}

/** @param {OpenPlan} open */
export function showUpdate(open) {
  loadReport(open);
  const step = new UpdateStep(open);
  open.onEdit = () => {
    loadReport(open, true);
    step.draw();
  };
  fill(byId("page"), step.build());
  step.draw();
  showScreen("page", "update", planWays(open));
  // Within the period, the days before today have most likely been driven.
  const { start, days, notes } = open.job;
  const passed = start ? daysBetween(start, today()) : 0;
  if (passed < days && passed > open.notes.driven && notes.driven === undefined) step.note(() => ({ driven: passed }));
}
