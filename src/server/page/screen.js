// The frame round every screen: the address, notices and dialogs.
import { plainText } from "./wording.js";

let visit = 0;
let toastTimer = 0;

/**
 * Goes to another screen. Without a firm, that is the first.
 * @param {{ firm?: string, tab?: string, view?: string }} place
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
 * @param {Child} [content] That of "work" goes beside the map.
 */
export function showScreen(id, content) {
  for (const screen of ["page", "work", "report"]) byId(screen).hidden = screen !== id;
  fill(byId("page"), id === "page" && content);
  fill(byId("pane"), id === "work" && content);
  fill(byId("tools"), []);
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
    await work().catch((error) => toast(plainText(error.message), true)).finally(() => { isBusy = false; });
    document.body.classList.remove("busy");
  };
}

/**
 * @param {string} title
 * @param {Child} content
 * @param {string} yes The text of the button that agrees. Without one, the dialog only tells.
 * @returns {Promise<boolean>}
 */
export function confirmed(title, content, yes) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    dialog.close("yes");
  };
  const dialog = /** @type {HTMLDialogElement} */ (el("dialog", { "aria-label": title }, el("form", { onsubmit }, el("h2", null, title), content,
    el("div.buttons", null, el("button.action", { type: "button", onclick: () => dialog.close() }, yes ? "Cancel" : "Close"), yes && el("button.action.primary", null, yes)))));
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
 * Replaces the content of an element. The keyboard stays with the control that has the same `data-key`, and so does
 * what has been typed into it and not yet saved, with the value that it was typed over.
 * @param {HTMLElement} element
 * @param {Child} content
 */
export function refill(element, content) {
  const focused = document.activeElement;
  const key = focused instanceof HTMLElement && element.contains(focused) && focused.dataset.key;
  fill(element, content);
  const again = key && element.querySelector(`[data-key="${CSS.escape(key)}"]`);
  if (again instanceof HTMLElement) again.focus({ preventScroll: true });
  if (!(again instanceof HTMLInputElement && focused instanceof HTMLInputElement)) return;
  if (focused.value !== focused.defaultValue) [again.value, again.dataset.was] = [focused.value, focused.dataset.was];
  if (again.type === "text") again.setSelectionRange(focused.selectionStart, focused.selectionEnd);
}
