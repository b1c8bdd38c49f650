// Step 3: the search at work, with the cost of its best plan over time.
import { ask, jobPath, Refusal, send } from "./api.js";
import { desk, Draft } from "./draft.js";
import { valueOf } from "./flags.js";
import { drawPlaces, mapNote } from "./places.js";
import { go, guarded, showScreen, stillHere } from "./screen.js";
import { notice, signed } from "./wording.js";

const pollPause = 300;
/** Without a time, a search takes so many seconds at most. */
const usualSeconds = 60;

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Element | string)[]} children
 */
function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * @param {[number, number, number][]} curve
 * @param {number} seconds
 */
function chart(curve, seconds) {
  const [left, right, top, bottom] = [58, 470, 12, 190];
  const costs = curve.map(([, cost]) => cost);
  const [low, high] = [Math.min(...costs), Math.max(...costs)];
  const span = high - low || high / 100 || 1;
  const x = (/** @type {number} */ time) => left + ((right - left) * time) / Math.max(seconds, 1);
  const y = (/** @type {number} */ cost) => top + ((bottom - top - 16) * (high - cost)) / span;
  const last = costs[costs.length - 1];
  const line = `M${x(curve[0][0])} ${y(costs[0])}${curve.map(([time, cost]) => `H${x(time)}V${y(cost)}`).join("")}H${x(seconds)}`;
  return shape("svg", { viewBox: "0 0 480 214", class: "chart", role: "img", "aria-label": "The cost of the best plan over time" },
    shape("path", { class: "area", d: `${line}V${bottom}H${x(curve[0][0])}Z` }), shape("path", { class: "line", d: line }),
    shape("path", { class: "axes", d: `M${left} ${top}V${bottom}H${right}` }), shape("circle", { cx: x(seconds), cy: y(last), r: 4 }),
    ...[...new Set([high, low])].map((cost) => shape("text", { x: left - 8, y: y(cost) + 4, "text-anchor": "end" }, amount(cost))),
    shape("text", { x: left, y: bottom + 18 }, "0 s"), shape("text", { x: right, y: bottom + 18, "text-anchor": "end" }, `${amount(Math.max(seconds, 1))} s`));
}

/** @param {Job} job */
function progressOf(job) {
  const { progress } = job;
  const waiting = (/** @type {string} */ text, bar = {}) => el("label.progress", null, text, el("progress", bar));
  if (!progress) return waiting(job.state === "queued" ? "Waiting for its turn" : "Starting");
  const { lookups, seconds } = progress;
  if (lookups && lookups.done < lookups.total && progress.phase === "reading") {
    return waiting(`Looking up addresses: ${amount(lookups.done)} of ${amount(lookups.total)}`, { max: lookups.total, value: lookups.done });
  }
  if (progress.phase === "reading") return waiting("Working out the distances");
  const { curve } = progress;
  if (curve.length === 0 || job.cost === null) return waiting("Making a first plan");
  const time = Number(valueOf(job.flags, "time"));
  const [, firstCost, firstUnserved] = curve[0];
  const figure = (/** @type {string} */ name, /** @type {string} */ value, /** @type {Child} */ note) => el("div", null, el("dt", null, name), el("dd", null, value, el("small", null, note)));
  const costNote = curve.length === 1 ? "a first, rough plan" : `${signed(100 * (job.cost / (firstCost || 1) - 1), 1)}% since the first plan`;
  return [
    el("dl.big", null, figure("Cost", amount(job.cost, job.cost < 1000 ? 1 : 0), costNote),
      figure("Customers left out", amount(job.unserved || 0), firstUnserved !== job.unserved && `${amount(firstUnserved)} in the first plan`),
      figure("Visits lost", amount(progress.lost), progress.lost > 0 && "for want of room")),
    progress.lost > 0 && notice("caution", "visits that are lost make a plan look cheap. If they stay lost, add a vehicle or lengthen the working hours"),
    chart(curve, seconds),
    waiting(`${amount(seconds)} of ${time ? "" : "at most "}${amount(time || usualSeconds)} seconds`, { max: time || usualSeconds, value: seconds }),
  ];
}

/** @param {Job} job */
export function showFailure(job) {
  const mend = guarded(async () => {
    desk.draft = await Draft.of(job);
    go({ step: "form" });
  });
  fill(byId("page"), el("div.column", null, el("h1", null, "No plan was made"), notice("error", job.message || ""),
    el("button.action.primary", { onclick: mend }, "Change the settings")));
  showScreen("page", "search", { form: mend });
}

/**
 * Shows the search until it has ended, and then gives the job. It gives null if the planner has gone elsewhere.
 * @param {Job} first
 */
export async function watchSearch(first) {
  const isHere = stillHere();
  const path = jobPath(first.id);
  const own = desk.draft && desk.draft.job === first.id ? desk.draft : null;
  const live = el("div", null);
  const stop = el("button.action.primary", { onclick: guarded(() => send("POST", `${path}/stop`)) }, "Stop, and keep this plan");
  const cancel = guarded(async () => {
    const draft = first.after ? null : own || await Draft.of(first);
    await send("DELETE", path);
    desk.draft = draft;
    go(first.after ? { plan: first.after } : { step: "form" }, true);
  });
  showScreen("work", "search");
  fill(byId("pane-body"), [el("h1", null, "Searching for a better plan"), live,
    el("p.quiet", null, "Stop when you are content. The search goes on if you close this page.")]);
  fill(byId("pane-foot"), [el("button.action", { onclick: cancel }, "Cancel"), stop]);
  mapNote(null);
  drawPlaces(own || { problem: null });
  for (let job = first; isHere();) {
    if (job.state === "done" || job.state === "failed") return job;
    fill(live, progressOf(job));
    await new Promise((resolve) => setTimeout(resolve, pollPause));
    // A server that is started again takes the job up again.
    job = await ask("GET", path).catch((error) => (isHere() && !(error instanceof Refusal && error.status === 0) ? Promise.reject(error) : { ...job, state: "queued", progress: undefined }));
  }
  return null;
}
