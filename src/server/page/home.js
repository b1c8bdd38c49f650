// The first screen: a new list, an example, or one of the plans that the server keeps.
import { ask, jobPath, keepToken, send } from "./api.js";
import { fileButton, input, labelled } from "./controls.js";
import { nextMonday, periodName } from "./dates.js";
import { desk, Draft } from "./draft.js";
import { confirmed, go, guarded, showScreen, stillHere } from "./screen.js";

/** @type {{ file: string, title: string, about: string, flags: () => Flags }[]} */
const examples = [
  {
    file: "coffee-rounds.csv",
    title: "Coffee rounds",
    about: "A spreadsheet of 204 cafés and offices, for four vans and four weeks",
    flags: () => [["depot", "52.11, 5.06"], ["vehicles", "4"], ["capacity", "600"], ["workdays", "mon,tue,wed,thu,fri"], ["shift", "07:30-16:30"],
      ["break", "30"], ["break-window", "11:30-13:30"], ["start", nextMonday()], ["days", "28"]],
  },
  { file: "coffee-machines.json", title: "Coffee machines", about: "A small problem in JSON that brings its own fleet and fortnight", flags: () => [] },
  { file: "far-territory.json", title: "A far territory", about: "Sales visits with nights away from home", flags: () => [] },
];
/**
 * The examples are unlikely to lie on the server's road map.
 * @type {Flags}
 */
const offTheMap = [["straight-lines", "true"]];
const madeAt = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });
/** The server lists so many jobs at a time. */
const jobsInAPage = 200;

/**
 * @param {File} file
 * @param {Flags} flags
 */
export function startDraft(file, flags = []) {
  desk.draft = new Draft(file, flags);
  go({ step: "list" });
}

/** @param {Job} job */
function outcomeOf(job) {
  if (job.state !== "done") return el(job.state === "failed" ? "span.badge.bad" : "span.badge.waiting", null, { queued: "Waiting", running: "Searching", failed: "Failed" }[job.state]);
  if (job.broken_rules) return el("span.badge.bad", null, "Breaks rules");
  const { visits } = job;
  const made = visits && visits.made < visits.due && `${amount(visits.made)} of ${amount(visits.due)} visits`;
  if (job.unserved) return el("span.badge.bad", null, `${amount(job.unserved)} left out`, made && ` · ${made}`);
  // A plan that loses visits is cheap for that reason, so its cost is not shown beside the others'.
  if (visits ? visits.lost > 0 : job.status === "partial") return el("span.badge.bad", null, made || "Loses visits");
  return el("span.quiet", null, `cost ${amount(job.cost || 0)}`, made && ` · ${made}`);
}

/** @param {Job} job */
function planRow(job) {
  const title = job.title || "Plan";
  const remove = guarded(async () => {
    if (!await confirmed(`Delete ${title}?`, el("p", null, `The plan for ${periodName(job)} and its list are removed for good.`), "Delete")) return;
    await send("DELETE", jobPath(job.id));
    await showHome();
  });
  return el("div.plan-row", null,
    el("button.row", { onclick: () => go({ plan: job.id }) }, el("span.grow", null, el("b", null, title),
      el("small", null, `${periodName(job)} · ${counted(job.customers, "customer")} · made ${madeAt.format(new Date(job.created))}`)), outcomeOf(job)),
    el("button.link", { onclick: remove, "aria-label": `Delete ${title}` }, "Delete"));
}

/**
 * The plans that no other continues, each with those that it came from.
 * @param {Job[]} jobs
 */
function planList(jobs) {
  const known = new Map(jobs.map((job) => [job.id, job]));
  const continued = new Set(jobs.filter(({ state }) => state !== "failed").map(({ after }) => after));
  return jobs.filter(({ id }) => !continued.has(id)).map((latest) => {
    const earlier = [];
    for (let job = known.get(latest.after || ""); job; job = known.get(job.after || "")) earlier.push(job);
    return el("li", null, planRow(latest), earlier.length > 0 && el("details", null, el("summary", null, counted(earlier.length, "earlier plan")), earlier.map(planRow)));
  });
}

/** @param {Job[]} newer The jobs that are listed already. */
export async function showHome(newer = []) {
  const isHere = stillHere();
  /** @type {Job[]} */
  const page = (await ask("GET", newer.length > 0 ? `jobs?before=${newer[newer.length - 1].id}` : "jobs")).jobs;
  if (!isHere()) return;
  const jobs = [...newer, ...page];
  const exampleButton = (/** @type {typeof examples[0]} */ { file, title, about, flags }) => el("button.card",
    { onclick: guarded(async () => startDraft(new File([await (await fetch(file)).blob()], file), [...flags(), ...offTheMap])) }, el("b", null, title), el("small", null, about));
  const start = el("section", null,
    el(jobs.length > 0 ? "h2" : "h1", null, jobs.length > 0 ? "A new plan" : "Plan your recurring rounds"),
    jobs.length === 0 && el("p.lead", null, "Give Rondo your customers. It plans which days each is visited, by whom, in what order and when."),
    el("div.drop", null, el("b", null, "Drop your customer list here"), fileButton("button.action.primary", "Choose a file", startDraft),
      el("small", null, "Excel, OpenDocument, CSV or JSON, with a row for each customer. Your own column names are fine.")),
    el("h3", null, "Or try an example"), el("div.cards", null, examples.map(exampleButton)));
  const plans = jobs.length > 0 && el("section", null, el("h1", null, "Your plans"), el("ul.plans", null, planList(jobs)),
    page.length === jobsInAPage && el("button.action", { onclick: guarded(() => showHome(jobs)) }, "Show older plans"));
  fill(byId("page"), el(plans ? "div.columns" : "div.column", null, plans, start));
  showScreen("page", null);
}

/** @param {boolean} wasWrong */
export function showSignIn(wasWrong) {
  const token = input({ type: "password", required: "" });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    keepToken(token.value.trim());
    go(Object.fromEntries(new URLSearchParams(location.search)), true);
  };
  fill(byId("page"), el("form.column", { onsubmit }, el("h1", null, "Welcome to Rondo"),
    el("p.lead", null, "Open the link that Rondo printed when it started, or give its token here."),
    wasWrong && el("div.notice.error", { role: "alert" }, "That is not this server's token."),
    labelled("Token", token), el("button.action.primary", null, "Open")));
  showScreen("page", null);
  token.focus();
}
