// Step 2: the depot, the fleet, the hours and the period. Each field is a flag, and every change is tried at once.
import { server } from "./api.js";
import { checkbox, chips, input, labelled, select } from "./controls.js";
import { periodName, spelled } from "./dates.js";
import { valuesOf } from "./flags.js";
import { draftWays, generalWarnings, lookupBar } from "./list-step.js";
import { drawPlaces, isGeographic, mapNote, middleOf, positionsOf } from "./places.js";
import { go, guarded, showScreen, stillHere, toast } from "./screen.js";
import { notice } from "./wording.js";

/** @typedef {import("./draft.js").Draft} Draft */

const weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const typingPause = 350;
const usualSpeed = 40;
const usualBreakWindow = "11:30-13:30";
const wishes = [
  ["same-driver", "Each customer keeps one driver"], ["territories", "Each driver keeps to an area"], ["steady-rounds", "Rounds are alike each week"],
  ["no-crossings", "Routes do not cross"], ["finish-in-window", "Visits end before closing time"], ["fewest-vehicles", "As few vehicles as possible"],
];
/** @type {[string, string][]} */
const searchTimes = [["", "Until it stops improving (a minute at most)"], ["5", "5 seconds"], ["30", "30 seconds"], ["300", "5 minutes"], ["1800", "30 minutes"]];

/** @param {string} leave */
export const leaveName = (leave) => spelled(leave.replace(/=([^=]*)$/, ": $1"));

/**
 * @param {string} title
 * @param {Child[]} fields
 */
const group = (title, ...fields) => el("fieldset", null, el("legend", null, title), el("div.fields", null, fields));

class FormStep {
  /**
   * @param {Draft} draft
   * @param {Problem} problem
   */
  constructor(draft, problem) {
    this.draft = draft;
    this.problem = problem;
    this.timer = 0;
    this.notices = el("div.notices", { "aria-live": "polite" });
    this.period = el("span", null);
    // An address is looked up only once it is whole, and not at each pause in the typing.
    this.depot = input({ name: "depot", value: draft.get("depot"), placeholder: server.geocoder ? "An address, or latitude, longitude" : "Latitude, longitude" });
    this.depot.onchange = () => this.set("depot", this.depot.value.trim());
    this.days = this.text("days", { type: "number", min: 1, max: 366 });
    this.takesDepot = problem.depots.length <= 1;
  }

  /**
   * @param {string} name
   * @param {string[]} values
   */
  set(name, ...values) {
    this.draft.set(name, ...values);
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.draft.read().catch((error) => toast(error.message, true)), typingPause);
  }

  /** @param {string} text */
  setDepot(text) {
    this.depot.value = text;
    this.set("depot", text);
  }

  /**
   * @param {string} name
   * @param {Record<string, unknown>} properties
   */
  text(name, properties = {}) {
    return input({ name, value: this.draft.get(name), ...properties }, (value) => this.set(name, value));
  }

  /**
   * Two times of day that are one flag.
   * @param {string} name
   * @param {string} title
   */
  span(name, title) {
    const onInput = () => this.set(name, ends.every(({ value }) => !value) ? "" : `${ends[0].value || "00:00"}-${ends[1].value || "24:00"}`);
    const times = this.draft.get(name).split("-");
    /** @type {HTMLInputElement[]} */
    const ends = ["from", "until"].map((end, index) => input({ name, type: "time", value: times[index] || "", "aria-label": `${title} ${end}` }, onInput));
    return el("div.field", null, el("span", null, title), el("div.span", null, ends[0], "to", ends[1]));
  }

  /** A break needs both its length and its window, so the window comes and goes with the length. */
  breakFields() {
    const starts = el("div", null, this.span("break-window", "Break starts"));
    const length = input({ name: "break", type: "number", min: 0, value: this.draft.get("break"), placeholder: "None" }, (minutes) => {
      this.draft.set("break-window", minutes && (this.draft.get("break-window") || usualBreakWindow));
      this.set("break", minutes);
      fill(starts, this.span("break-window", "Break starts"));
    });
    return [labelled("Break (min)", length), starts];
  }

  workdays() {
    const { vehicles } = this.problem;
    const given = vehicles.length > 0 ? vehicles[0].days : this.draft.get("workdays").split(",");
    const chosen = new Set(weekdays.filter((day) => !given || given.includes(day)));
    const toggle = (/** @type {string} */ day) => checkbox(day.charAt(0).toUpperCase() + day.slice(1), chosen.has(day), (isOn) => {
      chosen[isOn ? "add" : "delete"](day);
      this.set("workdays", weekdays.filter((one) => chosen.has(one)).join(","));
    });
    return el("div.field.wide", { role: "group", "aria-label": "Working days" }, el("span", null, "Working days"), el("div.toggles", null, weekdays.map(toggle)));
  }

  depotGroup() {
    const { depots, customers } = this.problem;
    if (!this.takesDepot) return group("Depots", el("p.quiet.wide", null, `The file has ${counted(depots.length, "depot")} or homes.`));
    const middle = () => {
      const points = positionsOf(customers);
      if (points.length > 0) this.setDepot(this.depotText(middleOf(points)));
    };
    if (depots.length === 1 && !this.draft.get("depot")) this.depot.placeholder = "As in the file";
    return group("Depot", el("div.wide", null, labelled("Where the routes start and end", this.depot, el("span.links", null, "Click the map, or:",
      el("button.link", { type: "button", onclick: middle }, "amid the customers"), el("button.link", { type: "button", onclick: () => this.setDepot("none") }, "no depot")))));
  }

  /**
   * On a plane, the flag has x first.
   * @param {LatLon} at
   */
  depotText(at) {
    return (isGeographic(this.problem) ? at : [at[1], at[0]]).map((value) => value.toFixed(5)).join(", ");
  }

  fleetGroups() {
    const { draft, problem } = this;
    const leaves = el("div.wide", null);
    const showLeaves = () => fill(leaves, chips(valuesOf(draft.flags, "off"), (leave) => `Off: ${leaveName(leave)}`, (left) => {
      this.set("off", ...left);
      showLeaves();
    }));
    showLeaves();
    const size = problem.vehicles.reduce((total, { count = 1 }) => total + count, 0);
    const groups = [
      group("Fleet",
        labelled("Vehicles", this.text("vehicles", { type: "number", min: 1, placeholder: size, disabled: problem.vehicles.length > 1 && !draft.get("vehicles") })),
        labelled("Capacity", this.text("capacity", { placeholder: "Such as 600 kg" })), leaves),
      group("Hours", this.workdays(), this.span("shift", "Working hours"),
        labelled("Time at a stop (min)", this.text("service", { type: "number", min: 0, placeholder: "Where the list does not say" })),
        this.breakFields()),
    ];
    if (draft.get("shift") || draft.get("vehicles") || size === 0) return groups;
    return el("details", null, el("summary", null, `The file has ${counted(size, "vehicle")} and their hours. Change them for all`), groups);
  }

  wishGroup() {
    const { draft } = this;
    const rules = this.problem.rules || {};
    const wish = (/** @type {string[]} */ [name, text]) => checkbox(text, draft.get(name) ? draft.get(name) === "true" : rules[name.replace(/-/g, "_")] === true,
      (isOn) => this.set(name, String(isOn)));
    return group("Wishes", wishes.map(wish),
      labelled("Even hours", select({ name: "balance" }, [["", "Do not matter"], ["vehicles", "Between drivers"], ["days", "Between days"], ["both", "Between both"]],
        draft.get("balance"), (value) => this.set("balance", value))),
      labelled("Speed (km/h)", this.text("speed", { type: "number", min: 1, placeholder: `${(this.problem.travel && this.problem.travel.speed) || usualSpeed}, as the crow flies` })),
      labelled("A visit may move", this.text("move-visits", { placeholder: "Days, such as 2, or auto" })),
      labelled("An exception may cost", this.text("cover-limit", { type: "number", min: 0, step: "any", placeholder: "Any amount" })),
      server.roads && checkbox("Drive on real roads", draft.get("straight-lines") !== "true", (isOn) => this.set("straight-lines", isOn ? "" : "true")));
  }

  /** @param {() => void} onSubmit */
  form(onSubmit) {
    const { draft, problem } = this;
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      onSubmit();
    };
    return el("form", { id: "settings", onsubmit }, el("h1", null, "Fleet and period"),
      draft.after && el("p.lead", null, "The new plan continues the last one, and changes only what it must."),
      this.depotGroup(), this.fleetGroups(),
      group("Period", labelled("First day", this.text("start", { type: "date", value: draft.get("start") || problem.horizon.start || "" })),
        labelled("Days", this.days, this.period),
        el("div.wide", null, labelled("Holidays", this.text("holidays", { placeholder: "Such as 2027-01-18, 2027-01-25" })))),
      this.wishGroup(),
      group("Search", el("div.wide", null, labelled("How long", select({ name: "time" }, searchTimes, draft.get("time"), (value) => draft.set("time", value))))));
  }

  /** @param {string} error */
  showOutcome(error) {
    const { draft } = this;
    const warnings = draft.preview && draft.pending() === 0 && !error ? generalWarnings(draft.preview) : [];
    fill(this.notices, [lookupBar(draft), error && notice("error", error), warnings.map((warning) => notice("caution", warning))]);
    for (const field of document.querySelectorAll("#settings [name]")) field.setAttribute("aria-invalid", String(error.startsWith(`--${field.getAttribute("name")}:`)));
    const { horizon } = draft.problem || this.problem;
    this.days.placeholder = String(horizon.days || "");
    fill(this.period, horizon.days > 0 && periodName(horizon));
    drawPlaces(draft, { onPoint: this.takesDepot ? (at) => this.setDepot(this.depotText(at)) : undefined });
    mapNote(draft.lacksDepot && !draft.get("depot") && el("span", null, "Click the map where the depot is."));
  }
}

/** @param {Draft} draft */
export async function showForm(draft) {
  const isHere = stillHere();
  draft.onRead = () => {};
  if (!draft.preview) await draft.read();
  if (!isHere()) return;
  // The form opens even if the file cannot be read, since one of its own values may be the cause.
  const step = new FormStep(draft, draft.problem || { horizon: { days: 0 }, depots: [], customers: [], vehicles: [] });
  const submit = guarded(async () => {
    if (draft.lacksDepot && !draft.get("depot")) {
      step.depot.focus();
      return step.showOutcome("--depot: say where the routes start, or choose “no depot”");
    }
    clearTimeout(step.timer);
    await draft.submit().then((plan) => go({ plan }), (error) => step.showOutcome(error.message.replace(`${draft.file.name}: `, "")));
  });
  draft.onRead = () => step.showOutcome((draft.preview && draft.preview.error) || "");
  showScreen("work", "form", draftWays(draft));
  fill(byId("pane-body"), step.form(submit)).scrollTop = 0;
  fill(byId("pane-foot"), [step.notices, el("button.action", { onclick: () => go({ step: "list" }) }, "Back"), el("button.action.primary", { form: "settings" }, "Make the plan")]);
  draft.onRead();
}
