// Step 4: the report's own views, with tools to edit the plan, to plan again, to compare and to download.
import { ask, download, jobPath, send } from "./api.js";
import { labelled, select } from "./controls.js";
import { periodName, spelled } from "./dates.js";
import { desk } from "./draft.js";
import { editingCard, editingMarks } from "./mover.js";
import { confirmed, go, guarded, refill, showScreen, toast } from "./screen.js";
import { notice, reworded } from "./wording.js";

/** @typedef {import("./open-plan.js").OpenPlan} OpenPlan */

const reports = [
  ["html", "Map and driver sheets", "One page to mail, which works offline"], ["xlsx", "Excel workbook", "A sheet for each driver, to fill in"],
  ["csv", "CSV", "A row for each stop"], ["ics", "Calendar", "An event for each stop"], ["geojson", "GeoJSON", "For map programs"],
  ["json", "Plan file", "For the command line and other programs"],
];
const budgets = ["5%", "10%", "25%"];
/** So many earlier plans are offered for a comparison. */
const mostEarlierPlans = 12;

/**
 * The ways from an open plan to the other steps.
 * @param {OpenPlan} open
 */
export function planWays(open) {
  const edit = (/** @type {"list" | "form"} */ step) => guarded(async () => {
    desk.draft = await open.draft();
    go({ step });
  });
  return { list: edit("list"), form: edit("form"), plan: () => go({ plan: open.job.id }), update: () => go({ plan: open.job.id, step: "update" }) };
}

/**
 * Starts a job that continues the plan in the same period.
 * @param {OpenPlan} open
 * @param {{ more?: Flags, sheets?: File | null }} extras
 */
export async function planAgain(open, { more = [], sheets = null } = {}) {
  const draft = await open.draft();
  draft.sheets = sheets;
  const id = await draft.submit(more);
  desk.draft = null;
  go({ plan: id });
}

/** @param {OpenPlan} open */
async function askToPlanAgain(open) {
  const { driven } = open.notes;
  const locked = new Set([...open.locks("days"), ...open.locks("driver")]).size;
  const freedom = select({}, [["", "Change as little as possible"], ...budgets.map((share) => /** @type {[string, string]} */ ([share, `Save cost, changing at most ${share} of the customers`])),
    ["100%", "Change whatever saves cost"]], "");
  const content = [
    el("p", null, locked > 0 ? `The locks on ${counted(locked, "customer")} hold, unless a rule forbids it.` : "No customer is locked.", " Visits that you have moved by hand stay.",
      driven > 0 && ` The days up to ${dayName(driven - 1)} stay as they were driven.`),
    labelled("For all other visits", freedom),
  ];
  if (await confirmed("Plan again", content, "Plan again")) await planAgain(open, { more: freedom.value ? [["max-changes", freedom.value]] : [] });
}

/** @param {Job} job */
const fileName = (job) => `${job.title || "plan"}${job.start ? ` ${job.start}` : ""}`;

/** @param {OpenPlan} open */
function downloadMenu({ job, path }) {
  const item = (/** @type {string[]} */ [extension, title, about]) => el("button.row", {
    onclick: guarded(() => download(`${path}/plan.${extension}`, `${fileName(job)}.${extension}`)),
  }, el("span.grow", null, title, el("small", null, about)), el("span.quiet", null, `.${extension}`));
  return el("details.menu", null, el("summary.action", null, "Download"), el("div", null, reports.map(item)));
}

/** @param {OpenPlan} open */
function comparisonView({ job, path }) {
  const [choices, tables] = [el("div.comparing", null), el("div.comparison", null, el("p.quiet", null, "Comparing…"))];
  let other = job.after || "";
  const compare = async () => {
    const report = await (await send("GET", `${path}/comparison.html?with=${other}`)).text();
    fill(tables, [...new DOMParser().parseFromString(report, "text/html").querySelectorAll("h2, table")]);
  };
  const offerChoices = async () => {
    /** @type {[string, string][]} */
    const earlier = [];
    for (let id = job.after; id && earlier.length < mostEarlierPlans;) {
      /** @type {Job | null} */
      const one = await ask("GET", jobPath(id)).catch(() => null);
      if (one) earlier.push([id, `${earlier.length === 0 ? "The plan before" : `${earlier.length + 1} plans back`}: ${periodName(one)}`]);
      id = one && one.after;
    }
    const choose = (/** @type {string} */ id) => {
      other = id;
      guarded(compare)();
    };
    const save = (/** @type {string} */ extension) => el("button.action",
      { onclick: guarded(() => download(`${path}/comparison.${extension}?with=${other}`, `${fileName(job)} compared.${extension}`)) }, `Save as .${extension}`);
    fill(choices, earlier.length > 0 && [select({ "aria-label": "Compare with" }, earlier, other, choose),
      el("button.action", { onclick: () => go({ plan: other }) }, "Open that plan"), ["xlsx", "html"].map(save)]);
  };
  compare().then(offerChoices).catch((error) => fill(tables, notice("error", error.status === 404 ? "the plan before has been deleted" : error.message)));
  return [choices, tables];
}

/** @param {OpenPlan} open */
function showTools(open) {
  const undo = guarded(() => open.undo().then(() => toast("The last edit is undone.")));
  refill(byId("tools"), [
    el("button.action", { id: "undo", onclick: undo, disabled: open.job.edits === 0, title: "Ctrl+Z", "data-key": "undo" }, "Undo"),
    el("button.action.primary", { onclick: guarded(() => askToPlanAgain(open)) }, "Plan again"),
    downloadMenu(open),
  ]);
  const { faults } = plan;
  fill(byId("faults"), [el("b", null, `This plan breaks ${counted(faults.length, "rule")}. `), spelled(reworded(faults[0] || "")), faults.length > 1 ? ", and more. " : ". ",
    el("button.link", { onclick: () => update({ view: "unserved" }) }, "See all")]).hidden = faults.length === 0;
}

/**
 * Hands the plan to the report's scripts. They take their data apart, so each plan is handed over only once.
 * @param {OpenPlan} open
 */
export function loadReport(open, isEdited = false) {
  const { after, warnings } = open.job;
  host.card = (customer) => editingCard(open, customer);
  host.marks = (visit) => editingMarks(open, visit);
  host.hint = () => el("p.hint", null, state.vehicle === null || state.day === null ? "To move or lock a visit, choose a route and then a stop, or click the stop on the map." : "Choose a stop to move or lock it.");
  host.views = () => ({
    ...(after && { compare: { title: "Compare", build: () => comparisonView(open) } }),
    ...(warnings.length > 0 && { warnings: { title: `Warnings (${amount(warnings.length)})`, build: () => el("div", null, warnings.map((warning) => notice("caution", warning))) } }),
  });
  if (plan !== open.data) showPlan(open.data, isEdited);
  else if (!byId("report").hidden) render();
}

/** @param {OpenPlan} open */
export function showPlanStep(open) {
  showScreen("report", "plan", planWays(open));
  open.onEdit = (hasMoved) => {
    if (hasMoved) loadReport(open, true);
    showTools(open);
  };
  loadReport(open);
  showTools(open);
  document.title = `${open.job.title || "Plan"} · Rondo`;
}

document.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  const undo = document.getElementById("undo");
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping && undo) undo.click();
  if (event.key === "Escape") closeMenu();
});
document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.closest(".menu summary"))) closeMenu();
});

function closeMenu() {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.removeAttribute("open");
}
