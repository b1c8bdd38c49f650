// The frame round every step: the address, the bar of steps, notices and dialogs.

/** @typedef {"list" | "form" | "search" | "plan" | "update"} Step */

/** @type {[Step, string][]} */
const steps = [["list", "Customers"], ["form", "Fleet and period"], ["search", "Search"], ["plan", "Plan"], ["update", "Every day"]];
let visit = 0;
let toastTimer = 0;

/**
 * Goes to another screen. Without a plan and a step, that is the first.
 * @param {{ plan?: string, step?: Step }} place
 */
export function go(place, replaces = false) {
  const query = String(new URLSearchParams(place));
  history[replaces ? "replaceState" : "pushState"](null, "", query ? `?${query}` : location.pathname);
  window.dispatchEvent(new PopStateEvent("popstate"));
}

export const leaveScreen = () => { visit += 1; };

/** Gives a function that tells whether the screen of this moment is still the one that is wanted. */
export function stillHere() {
  const mine = visit;
  return () => mine === visit;
}

/**
 * @param {"page" | "work" | "report"} id
 * @param {Step | null} current
 * @param {Partial<Record<Step, () => void>>} ways What each step that can be reached from here does.
 */
export function showScreen(id, current, ways = {}) {
  for (const screen of ["page", "work", "report"]) byId(screen).hidden = screen !== id;
  if (id !== "page") fill(byId("page"), []);
  if (id !== "work") for (const part of ["pane-body", "pane-foot"]) fill(byId(part), []);
  document.body.dataset.step = current || "";
  const item = (/** @type {[Step, string]} */ [step, title], /** @type {number} */ index) => el("li", null,
    el("button", { disabled: step !== current && !ways[step], "aria-current": step === current && "step", "aria-label": title, onclick: step === current ? null : ways[step] },
      el("b", null, index + 1), el("span", null, title)));
  fill(byId("steps"), current && steps.map(item));
  fill(byId("tools"), []);
  fill(byId("toast"), []);
  if (id !== "report") document.title = current ? `${new Map(steps).get(current)} · Rondo` : "Rondo";
  window.scrollTo(0, 0);
  byId(id).focus({ preventScroll: true });
}

/** @param {string} text */
export function toast(text, isBad = false) {
  const box = byId("toast");
  fill(box, el(isBad ? "p.bad" : "p", null, text));
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => fill(box, []), isBad ? 12000 : 4000);
}

/**
 * A handler that shows its failure to the planner, and takes no second click while it works.
 * @param {() => Promise<unknown>} work
 */
export function guarded(work) {
  let isBusy = false;
  return async () => {
    if (isBusy) return;
    isBusy = true;
    document.body.classList.add("busy");
    await work().catch((error) => toast(error.message, true)).finally(() => { isBusy = false; });
    document.body.classList.remove("busy");
  };
}

/**
 * @param {string} title
 * @param {Child} content
 * @param {string} yes The text of the button that agrees.
 * @returns {Promise<boolean>}
 */
export function confirmed(title, content, yes) {
  const dialog = /** @type {HTMLDialogElement} */ (el("dialog", { "aria-label": title }, el("h2", null, title), content,
    el("div.buttons", null, el("button.action", { onclick: () => dialog.close() }, "Cancel"),
      el("button.action.primary", { autofocus: "", onclick: () => dialog.close("yes") }, yes))));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}

/**
 * Replaces the content of an element. The keyboard stays with the control that has the same `data-key`.
 * @param {HTMLElement} element
 * @param {Child} content
 */
export function refill(element, content) {
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && element.contains(focused) && focused.dataset.key;
  fill(element, content);
  const again = key && element.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
}
