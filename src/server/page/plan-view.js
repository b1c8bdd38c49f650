// The report's own views of the latest plan, with whom to call, the costs to serve, and tools to improve and download it.
import { ask, download } from "./api.js";
import { searchTimes } from "./banner.js";
import { input, select } from "./controls.js";
import { daysBetween, visitTitle } from "./dates.js";
import { editingCard, editingMarks } from "./mover.js";
import { guarded, showScreen, toast } from "./screen.js";
import { notice, plainText } from "./wording.js";

/** @typedef {import("./firm.js").Firm} Firm */

const reports = [
  ["html", "Map and driver sheets", "One page to mail, which works offline"], ["xlsx", "Excel workbook", "A sheet for each driver, and the costs to serve"],
  ["csv", "CSV", "A row for each stop"], ["ics", "Calendar", "An event for each stop"], ["geojson", "GeoJSON", "For map programs"],
  ["json", "Plan file", "For the command line and other programs"],
];
/** The report's scripts have been handed this plan of this firm. */
let loaded = { firm: "", number: 0, today: "" };
/** @type {Promise<Map<string, CostToServe>> | null} */
let costs = null;

/** @param {Firm} firm */
function costsOf(firm) {
  costs = costs || ask("GET", `${firm.path}/costs`).then((answer) => new Map(answer.costs.map((/** @type {CostToServe} */ cost) => [cost.id, cost])));
  return costs;
}

/**
 * Gives an element that is filled in once its content has come.
 * @param {Promise<Child>} content
 */
function later(content) {
  const element = el("div", null, el("p.quiet", null, "Loading…"));
  content.catch((error) => notice("error", error.message)).then((child) => fill(element, child));
  return element;
}

/** @param {Firm} firm */
async function callsView(firm) {
  /** @type {Call[]} */
  const calls = (await ask("GET", `${firm.path}/calls`)).calls;
  const soonest = (/** @type {Call} */ { was, now }) => [...was, ...now].map(({ date }) => date).sort()[0];
  const [shown, more] = paged(calls.sort((a, b) => soonest(a).localeCompare(soonest(b))), 200);
  const visits = (/** @type {DatedVisit[]} */ list) => el("td", null, list.length === 0 ? el("span.quiet", null, "no visit") : list.map((visit) => el("div", null, visitTitle(visit))));
  const row = (/** @type {Call} */ { name, id, details, was, now, lasting }) => el("tr", null,
    el("td", null, el("b", null, name), el("div.quiet", null, [name !== id && id, ...details.map(([, value]) => value)].filter(Boolean).join(" · "))),
    visits(was), visits(now), el("td", null, lasting ? "From now on" : "This time"));
  return [el("p.quiet", null, "These customers get another day or another driver than the drivers were last shown. The soonest come first."),
    table("table.wide.calls", ["Customer", "Instead of", "Now", ""], shown.map(row)), more];
}

/** @param {Firm} firm */
async function costsView(firm) {
  const known = await costsOf(firm);
  const rows = matchingCustomers().flatMap((customer) => {
    const cost = known.get(customer.id);
    return cost ? [{ customer, ...cost }] : [];
  });
  const [shown, more] = paged(rows.sort((a, b) => b.saving - a.saving), 200);
  const number = (/** @type {number} */ value) => el("td.number", null, amount(value, 1));
  return [
    el("p.quiet", null, "A share is the customer's part of the cost of its routes, and all shares add up to those. The saving is what the routes would cost less without it."),
    table("table", ["Customer", "ID", ["Visits", "Share", "Share of a visit", "Saved without it"].map((text) => el("th.number", null, text))],
      shown.map(({ customer, id, visits, share, saving }) => el("tr", null, el("td", null, customerLink(customer)), el("td", null, id), [visits, share, share / visits, saving].map(number)))),
    more,
  ];
}

/** @param {Firm} firm */
function improvingForm(firm) {
  const count = input({ type: "number", min: 1, required: "", value: Math.ceil(plan.customers.length / 10), "aria-label": "Customers to change at most" });
  const time = select({ "aria-label": "How long to search" }, searchTimes, "");
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    firm.change({ do: "search", max_changes: Number(count.value), ...(time.value && { time: Number(time.value) }) });
  };
  return el("form.improving.screen-only", { onsubmit }, "Improve the rounds, changing at most", count, "customers, and search", time, el("button.action.primary", null, "Improve"));
}

/** @param {Firm} firm */
function downloadMenu(firm) {
  const item = (/** @type {string[]} */ [extension, title, about]) => el("button.row", {
    onclick: guarded(() => download(`${firm.path}/plan.${extension}`, `${firm.status.title}${firm.status.draft ? " draft" : ""}.${extension}`)),
  }, el("span.grow", null, title, el("small", null, about)), el("span.quiet", null, `.${extension}`));
  return el("details.menu", null, el("summary.action", null, "Download"), el("div", null, reports.map(item)));
}

/**
 * @param {Firm} firm
 * @param {PlanStatus} figures
 */
function addTools(firm, { calls, warnings }) {
  const cost = (/** @type {CostToServe | undefined} */ own) => own && el("p.quiet", null, `Its share of the cost is ${amount(own.share, 1)}. Without it, ${amount(own.saving, 1)} would be saved.`);
  host.card = (customer) => [later(costsOf(firm).then((known) => cost(known.get(customer.id)))), editingCard(firm, customer)];
  host.marks = (visit) => editingMarks(firm, visit);
  host.hint = () => el("p.hint", null, state.vehicle === null || state.day === null ? "To move or lock a visit, choose a route and then a stop, or click the stop on the map." : "Choose a stop to move or lock it.");
  host.views = () => {
    const { master } = masterViews();
    return {
      ...(master && { master: { ...master, build: () => [improvingForm(firm), master.build()] } }),
      ...(calls > 0 && { calls: { title: `Whom to call (${amount(calls)})`, build: () => later(callsView(firm)) } }),
      costs: { title: "Cost to serve", build: () => later(costsView(firm)), searches: true },
      ...(warnings.length > 0 && { warnings: { title: `Warnings (${amount(warnings.length)})`, build: () => el("div", null, warnings.map((warning) => notice("caution", warning))) } }),
    };
  };
}

/**
 * A plan that lacks a change is never called complete, on the screen or on paper.
 * @param {Firm} firm
 */
function labelPlan(firm) {
  const { faults, status } = plan;
  const label = firm.isStale ? "Out of date" : `${status}${firm.status.draft ? " draft" : ""}`;
  fill(byId("status"), label).className = `badge${firm.isStale || !["Complete", "Optimal"].includes(status) ? " bad" : firm.status.draft ? " waiting" : ""}`;
  const warning = firm.isStale ? "This plan is out of date: it lacks the latest changes or marks."
    : faults.length > 0 ? `This plan breaks ${counted(faults.length, "rule")}. ${faults[0]}` : "";
  fill(byId("faults"), warning).hidden = !warning;
  document.body.classList.toggle("unpublished", Boolean(firm.status.draft));
}

/**
 * @param {Firm} firm
 * @param {PlanStatus} figures
 * @param {any} data
 */
function handOver(firm, figures, data) {
  const isSameFirm = loaded.firm === firm.status.id && loaded.today === firm.status.today && plan.days[0].date === figures.start;
  for (const item of [...data.unserved, ...data.exceptions]) item.detail = plainText(item.detail, false);
  // Its own changes are those since the draft before, which nobody has driven.
  Object.assign(data, { changes: null, faults: data.faults.map((/** @type {string} */ fault) => plainText(fault, false)),
    frozenDays: Math.max(0, Math.min(figures.days - 1, daysBetween(figures.start, firm.status.today))) });
  [loaded, costs] = [{ firm: firm.status.id, number: figures.number, today: firm.status.today }, null];
  addTools(firm, figures);
  // The address counts days from a Monday that may have passed, so a plan opens on today whatever it says.
  history.replaceState(null, "", location.pathname + location.search + location.hash.replace(/&day=\w+/, ""));
  showPlan(data, isSameFirm);
}

/**
 * @param {Firm} firm
 * @param {string | null} view
 */
export function showPlanView(firm, view) {
  let asked = -1;
  let wanted = view;
  const show = () => {
    const isNew = byId("report").hidden;
    if (isNew) showScreen("report");
    if (isNew || !byId("tools").firstChild) fill(byId("tools"), downloadMenu(firm));
    if (wanted && (wanted !== "calls" || (firm.plan && firm.plan.calls > 0))) update({ view: wanted });
    else if (isNew) render();
    wanted = null;
    labelPlan(firm);
  };
  const listener = () => {
    const figures = firm.plan;
    if (!figures) {
      if (asked !== 0) showScreen("page", el("div.column", null, el("h1", null, "There is no plan yet"), el("p.lead", null, "It will be shown here. A search goes on if you close this page.")));
      asked = 0;
      return;
    }
    if (loaded.firm === firm.status.id && loaded.number === figures.number && loaded.today === firm.status.today) return show();
    if (!byId("report").hidden) labelPlan(firm);
    if (asked === figures.number) return;
    asked = figures.number;
    ask("GET", `${firm.path}/plan.page`).then((data) => {
      if (firm.onStatus[1] !== listener || asked !== figures.number) return;
      if (byId("report").hidden) showScreen("report");
      handOver(firm, figures, data);
      show();
    }, (error) => {
      asked = -1;
      toast(plainText(error.message), true);
    });
  };
  firm.onStatus[1] = listener;
  listener();
}
