// The first screen: the firms, a new one from a file or an example, and the jobs that programs have sent.
import { ownAccount, plannerList } from "./accounts.js";
import { ask, download, formOf, send, server } from "./api.js";
import { fileButton } from "./controls.js";
import { periodName } from "./dates.js";
import { confirmed, go, guarded, showScreen, stillHere, toast } from "./screen.js";
import { plainText } from "./wording.js";

/** @type {{ file: string, title: string, about: string, flags: Flags }[]} */
const examples = [
  {
    file: "coffee-rounds.csv",
    title: "Coffee rounds",
    about: "A spreadsheet of 204 cafés and offices, for four vans",
    flags: [["depot", "52.11, 5.06"], ["vehicles", "4"], ["capacity", "600"], ["workdays", "Mon-Fri"], ["shift", "07:30-16:30"], ["break", "30"], ["break-window", "11:30-13:30"]],
  },
  { file: "coffee-machines.json", title: "Coffee machines", about: "A small problem in JSON that brings its own fleet", flags: [] },
  { file: "far-territory.json", title: "A far territory", about: "Sales visits with nights away from home", flags: [] },
];
/** The server lists so many jobs at a time. */
const jobsInAPage = 200;

/**
 * @param {string} query
 * @param {FormData} [form]
 */
async function found(query, form) {
  const { id, warnings } = await ask("POST", `firms${query}`, form);
  go({ firm: id });
  if (warnings.length > 0) toast(warnings.map((/** @type {string} */ warning) => plainText(warning)).join(" "), true);
}

/**
 * @param {File} file
 * @param {Flags} flags
 */
export const firmOfFile = (file, flags = []) => found("", formOf(file, flags));

/**
 * A plan that loses visits is cheap for that reason, so its cost is not shown beside the others'.
 * @param {Figures} figures
 */
function outcomeOf({ visits, unserved, broken_rules: brokenRules, status, cost }) {
  if (brokenRules) return el("span.badge.bad", null, "Breaks rules");
  const made = visits && visits.made < visits.due && `${amount(visits.made)} of ${amount(visits.due)} visits`;
  if (unserved) return el("span.badge.bad", null, `${amount(unserved)} left out`, made && ` · ${made}`);
  if (visits ? visits.lost > 0 : status === "partial") return el("span.badge.bad", null, made || "Loses visits");
  return el("span.quiet", null, `cost ${amount(cost || 0)}`, made && ` · ${made}`);
}

/** @param {FirmStatus} firm */
function firmRow({ id, title, state: own, draft, published }) {
  const latest = draft || published;
  const about = { new: "No plan yet", planning: "Planning", failed: "No plan could be made", ready: draft ? "A draft waits to be published" : "Published" }[own];
  return el("li", null, el("button.row", { onclick: () => go({ firm: id }) },
    el("span.grow", null, el("b", null, title), el(own === "failed" ? "small.bad" : "small", null, about, latest && ` · ${periodName(latest)}`)), latest && outcomeOf(latest)));
}

/** @param {Job} job */
function jobRow(job) {
  const [path, title] = [`jobs/${encodeURIComponent(job.id)}`, job.title || "Plan"];
  const remove = guarded(async () => {
    if (await confirmed(`Delete ${title}?`, el("p", null, `The plan for ${periodName(job)} and its list are removed for good.`), "Delete")) await send("DELETE", path).then(() => showHome());
  });
  const outcome = job.state === "done" ? outcomeOf(job) : el(job.state === "failed" ? "span.badge.bad" : "span.badge.waiting", null, { queued: "Waiting", running: "Searching", failed: "Failed" }[job.state]);
  return el("li", null, el("div.row", null, el("span.grow", null, el("b", null, title), el("small", null, `${periodName(job)} · ${counted(job.customers, "customer")}`),
    job.message && el("small.bad", null, plainText(job.message)), el("span.links", null,
      job.state === "done" && [el("button.link", { onclick: guarded(() => found(`?job=${encodeURIComponent(job.id)}`)) }, "Make it a firm"),
        el("button.link", { onclick: guarded(() => download(`${path}/plan.html`, `${title}.html`)) }, "Download its report")],
      el("button.link", { onclick: remove, "aria-label": `Delete ${title}` }, "Delete"))), outcome));
}

/** @param {Job[]} newer These jobs are listed already. */
export async function showHome(newer = []) {
  const isHere = stillHere();
  const ifOwner = (/** @type {string} */ path) => (server.planner ? Promise.resolve(/** @type {any} */ ({})) : ask("GET", path));
  const [{ firms }, { jobs: page = /** @type {Job[]} */ ([]) }, { planners }] = await Promise.all([ask("GET", "firms"), ifOwner(newer.length > 0 ? `jobs?before=${newer[newer.length - 1].id}` : "jobs"), ifOwner("planners")]);
  if (!isHere()) return;
  const jobs = [...newer, ...page];
  // The examples are unlikely to lie on the server's road map.
  const example = (/** @type {typeof examples[0]} */ { file, title, about, flags }) => el("button.card",
    { onclick: guarded(async () => firmOfFile(new File([await (await fetch(file)).blob()], file), [...flags, ["straight-lines", "true"]])) }, el("b", null, title), el("small", null, about));
  const hasAny = firms.length + jobs.length > 0;
  const start = el("section", null, el(hasAny ? "h2" : "h1", null, hasAny ? "A new firm" : "Plan your recurring rounds"),
    !hasAny && el("p.lead", null, "Give Rondo your customers. It plans which days each is visited, by whom, in what order and when."),
    el("div.drop", null, el("b", null, "Drop your customer list here"), fileButton("button.action.primary", "Choose a file", (file) => guarded(() => firmOfFile(file))()),
      el("small", null, "Excel, OpenDocument, CSV or JSON, with a row for each customer. Your own column names are fine.")),
    el("h3", null, "Or try an example"), el("div.cards", null, examples.map(example)), planners && plannerList(planners, firms, () => showHome()));
  const own = hasAny && el("section", null, firms.length > 0 && [el("h1", null, "Your firms"), el("ul.plans.firms", null, firms.map(firmRow))],
    jobs.length > 0 && [el("h3", null, "Single plans, from programs or an earlier version"), el("ul.plans.jobs", null, jobs.map(jobRow))],
    page.length === jobsInAPage && el("button.action", { onclick: guarded(() => showHome(jobs)) }, "Show older plans"));
  showScreen("page", el(own ? "div.columns" : "div.column", null, own, start));
  fill(byId("tools"), ownAccount());
}
