// The strip above each of a firm's screens: where its plan stands, and what to do next.
import { signOut } from "./api.js";
import { select } from "./controls.js";
import { dayTitle } from "./dates.js";
import { confirmed, go, guarded, refill, toast } from "./screen.js";
import { notice, plainText, signed } from "./wording.js";

/** @typedef {import("./firm.js").Firm} Firm */

/** @type {[string, string][]} */
export const searchTimes = [["", "until it stops improving"], ["5", "for 5 seconds"], ["30", "for 30 seconds"], ["300", "for 5 minutes"], ["1800", "for 30 minutes"]];
let drawnFor = "";
let isUnfolded = false;

/**
 * @param {string} text
 * @param {() => Promise<unknown>} work
 */
const button = (text, work, spec = "button.action") => el(spec, { onclick: guarded(work), "data-key": text }, text);

/** @param {Firm} firm */
function firstSteps(firm) {
  const time = select({ "aria-label": "How long to search" }, searchTimes, "");
  const start = async () => {
    const tables = await firm.tables();
    if (tables.lacks_depot) {
      go({ firm: firm.status.id, tab: "drivers" });
      throw new Error("Say where the routes start: click the map where the depot is, or give each driver a home.");
    }
    if (!tables.is_readable) throw new Error("Some cells or settings cannot be read yet. Mend those first.");
    if (await firm.change({ do: "search", ...(time.value && { time: Number(time.value) }) })) go({ firm: firm.status.id, tab: "plan" });
  };
  return el("div.strip", null, el("span.grow", null, el("b", null, "No plan yet. "), "Check the customers, the drivers and the settings, and then search"), time,
    button("Make the first plan", start, "button.action.primary"));
}

/** @param {FirmStatus["search"]} search */
function progressText(search) {
  if (!search) return "It waits for its turn.";
  const { phase, lookups, seconds, lost } = search.progress;
  if (phase === "reading") return lookups && lookups.done < lookups.total ? `Looking up addresses: ${amount(lookups.done)} of ${amount(lookups.total)}.` : "Reading the firm.";
  if (search.cost === undefined) return "Making a first, rough plan.";
  const lacks = [search.unserved && `${counted(search.unserved, "customer")} left out`, lost && `${counted(lost, "visit")} lost`].filter(Boolean).join(" and ");
  return `After ${amount(seconds)} s, the best plan costs ${amount(search.cost)}${lacks && `, with ${lacks}`}.`;
}

/** @param {Firm} firm */
function draftFacts({ status: { draft, published, id } }) {
  if (!draft) return null;
  const { made, due, lost } = draft.visits;
  const isComparable = published && published.start === draft.start && published.days === draft.days;
  return [
    el("b", null, published ? "Draft. " : "First draft. "), `Cost ${amount(draft.cost)}`, isComparable && ` (${signed(draft.cost - published.cost, 0)})`,
    ` for ${amount(made)} of ${amount(due)} visits. `, lost > 0 && el("b.bad", null, `${counted(lost, "visit")} lost. `),
    draft.broken_rules > 0 && el("b.bad", null, `It breaks ${counted(draft.broken_rules, "rule")}. `),
    published && (draft.calls > 0 ? callsLink(id, `${counted(draft.calls, "customer")} to call.`) : "Nobody to call."), " The drivers do not see it yet.",
  ];
}

/**
 * @param {string} firm
 * @param {string} text
 */
const callsLink = (firm, text) => el("button.link", { onclick: () => go({ firm, tab: "plan", view: "calls" }) }, text);

/** @param {Firm} firm */
function undoButtons(firm) {
  const { changes, revision, published } = firm.status;
  const takeBack = (/** @type {number} */ from) => firm.request("DELETE", `/changes?from=${from}&revision=${revision}`);
  const undo = () => takeBack(revision).then(() => toast(`Undone: ${plainText(changes[0].summary)}`));
  const discard = async () => {
    const question = el("p", null, `All ${amount(changes.length)} changes since the plan was last published are taken back, whoever made them. Marks stay.`);
    if (published && await confirmed("Discard the changes?", question, "Discard")) await takeBack(published.revision + 1);
  };
  return [
    changes.length > (published ? 0 : 1) && el("button.action", { id: "undo", onclick: guarded(undo), title: "Ctrl+Z", "data-key": "undo" }, "Undo"),
    published && changes.length > 1 && button("Discard", discard),
  ];
}

/** @param {Firm} firm */
function planStrip(firm) {
  const { state, message, search, draft, published, can_publish: canPublish, id } = firm.status;
  const publish = async () => {
    if (!draft) return;
    const doubt = el("p", null, "This draft breaks rules, since visits were moved by hand.");
    if (draft.broken_rules > 0 && !await confirmed("Publish it all the same?", doubt, "Publish")) return;
    await firm.request("POST", "/publications", { draft: draft.number });
    toast("The drivers now see this plan.");
  };
  const publishing = canPublish && button("Publish", publish, "button.action.primary");
  if (state === "new") return firstSteps(firm);
  if (state === "planning") {
    return el("div.strip.working", null, el("progress", { "aria-label": "Planning" }), el("span.grow", null, el("b", null, "Planning. "), el("span", { id: "progress" })),
      undoButtons(firm), search && button("Stop, and keep this plan", () => firm.request("POST", "/stop")), publishing);
  }
  if (state === "failed") {
    const [, table] = message.match(/sheet "(Customers|Drivers)", row/) || [];
    const cause = table ? ["Some cells cannot be read. ", el("button.link", { onclick: () => go({ firm: id, tab: table.toLowerCase() }) }, "Mend them")] : plainText(message);
    return el("div.strip.failed", { role: "alert" }, el("span.grow", null, el("b", null, "No plan could be made. "), cause), undoButtons(firm),
      button("Try again", () => firm.change({ do: "search" })));
  }
  if (draft) return el("div.strip.draft", null, el("span.grow", null, draftFacts(firm)), undoButtons(firm), publishing);
  return el("div.strip.published", null, el("span.grow", null, el("b", null, "Published. "), "The drivers see this plan. ",
    published && published.calls > 0 && callsLink(id, `It changed the visits of ${counted(published.calls, "customer")}.`)));
}

/** @param {FirmStatus} status */
function pendingList({ changes, missed, published }) {
  if (!published || changes.length + missed.length === 0) return null;
  const title = [changes.length > 0 && counted(changes.length, "change"), missed.length > 0 && counted(missed.length, "missed visit")].filter(Boolean).join(" and ");
  const ontoggle = (/** @type {Event} */ { target }) => { isUnfolded = /** @type {HTMLDetailsElement} */ (target).open; };
  return el("details.pending", { open: isUnfolded, ontoggle }, el("summary", null, `Not yet in the published plan: ${title}`), el("ul", null,
    missed.map(({ name, date, driver, reason }) => el("li.bad", null, `${driver} missed ${name} on ${dayTitle(date)}${reason && `: ${reason}`}`)),
    changes.map(({ summary, author }) => el("li", null, plainText(summary), author && el("span.quiet", null, ` · ${author}`)))));
}

/**
 * @param {Firm} firm
 * @param {Firm["unsaved"][0]} failure
 */
function unsavedStrip(firm, failure) {
  const forget = () => {
    firm.unsaved = firm.unsaved.filter((other) => other !== failure);
    firm.known = null;
  };
  // The planner has been shown the other value, and so may now overwrite it.
  const again = () => {
    forget();
    return firm.change(...failure.edits.map((edit) => ({ ...edit, was: /changed this to/.test(failure.message) ? undefined : edit.was })));
  };
  const [{ value, column }] = failure.edits;
  return el("div.strip.failed", { role: "alert" }, el("span.grow", null, el("b", null, "Not saved", value !== undefined && `: ${column ? `${column} ` : ""}“${value}”`, ". "), plainText(failure.message)),
    button("Save it again", again), button("Give it up", async () => { forget(); firm.adopt(firm.status); }));
}

/** @param {Firm | null} firm */
export function drawBanner(firm) {
  // Buttons that are built anew under the pointer would lose its click, so a search's figures change alone.
  const key = JSON.stringify(firm && [{ ...firm.status, search: Boolean(firm.status.search) }, firm.trouble, firm.unsaved]);
  if (key !== drawnFor) {
    const isSignedOut = firm && /token is missing/.test(firm.trouble);
    refill(byId("banner"), firm && [
      isSignedOut ? el("div.strip.failed", { role: "alert" }, el("b.grow", null, "Your session has ended."), button("Sign in again", signOut))
        : firm.trouble ? notice("error", `${firm.trouble} What you see may be out of date`) : planStrip(firm),
      firm.unsaved.map((failure) => unsavedStrip(firm, failure)), pendingList(firm.status)]);
  }
  drawnFor = key;
  const progress = document.getElementById("progress");
  if (firm && progress) progress.textContent = progressText(firm.status.search);
}
