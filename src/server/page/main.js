// Shows the screen that the address asks for: ?firm=, with its ?tab=.
import { showSignIn } from "./accounts.js";
import { ask, hasToken, Refusal, server, signIn } from "./api.js";
import { drawBanner } from "./banner.js";
import { showCalendar } from "./calendar-view.js";
import { showDays } from "./days-view.js";
import { Firm } from "./firm.js";
import { showHistory } from "./history-view.js";
import { firmOfFile, showHome } from "./home.js";
import { takeNewerList } from "./newer-list.js";
import { showPlanView } from "./plan-view.js";
import { go, guarded, leaveScreen, showScreen, stillHere } from "./screen.js";
import { showSettings } from "./settings-view.js";
import { showTable } from "./table-view.js";
import { notice } from "./wording.js";

/** @type {[string, string, (firm: Firm, view: string | null) => void][]} */
const tabs = [
  ["plan", "Plan", showPlanView], ["today", "Today", showDays], ["customers", "Customers", (own) => showTable(own, "customers")],
  ["drivers", "Drivers", (own) => showTable(own, "drivers")], ["calendar", "Calendar", showCalendar], ["history", "History", showHistory], ["settings", "Settings", showSettings],
];
const tilesKey = "rondo-tiles";
let isSignedIn = false;
let isSigningIn = false;
/** @type {Firm | null} */
let firm = null;

/** @param {string} current */
function drawTabs(current) {
  const id = firm ? firm.status.id : "";
  document.body.dataset.tab = current;
  document.title = firm ? `${firm.status.title} · Rondo` : "Rondo";
  fill(byId("tabs-of-firm"), firm && [el("b", null, firm.status.title),
    tabs.map(([tab, title]) => el("button", { "aria-current": tab === current && "page", onclick: () => go({ firm: id, tab }) }, title))]);
  drawBanner(firm);
}

async function showAddress() {
  const isHere = stillHere();
  const query = new URLSearchParams(location.search);
  const id = query.get("firm");
  if (firm && firm.status.id !== id) {
    firm.close();
    firm = null;
  }
  if (!firm) drawTabs("");
  if (!isSignedIn) await signIn();
  [isSignedIn, isSigningIn] = [true, false];
  host.tiles = server.tiles;
  if (!id) return showHome();
  const status = firm ? firm.status : await ask("GET", `firms/${encodeURIComponent(id)}`);
  if (!isHere()) return;
  const open = firm = firm || new Firm(status);
  const [tab, , show] = tabs.find(([name]) => name === query.get("tab")) || tabs[open.status.state === "new" ? 2 : 0];
  // A page that stays open overnight goes on to the new day, unless something is being typed.
  const { today } = open.status;
  const isIdle = () => !(document.activeElement instanceof HTMLInputElement) && !document.querySelector("dialog");
  open.onStatus = [() => (open.status.today !== today && isIdle() ? route() : drawBanner(open)), () => {}];
  drawTabs(tab);
  show(open, query.get("view"));
}

function route() {
  leaveScreen();
  const isHere = stillHere();
  showAddress().catch((error) => {
    if (!isHere()) return;
    if (error instanceof Refusal && error.status === 401) {
      showSignIn(isSigningIn && hasToken());
      [isSignedIn, isSigningIn] = [false, true];
      return;
    }
    showScreen("page", el("div.column", null, el("h1", null, "That did not work"), notice("error", error.message),
      el("button.action.primary", { onclick: route }, "Try again"), el("button.action", { onclick: () => go({}) }, "All firms")));
  });
}

/** A file that is dropped on the first screen makes a firm, and one that is dropped on a table is a newer list. */
function takeDrops() {
  const isWelcome = () => isSignedIn && ["", "customers", "drivers"].includes(document.body.dataset.tab || "");
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", isWelcome());
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    const file = isWelcome() && event.dataTransfer && event.dataTransfer.files[0];
    if (file) guarded(() => (firm ? takeNewerList(firm, file) : firmOfFile(file)))();
  });
}

function closeMenu() {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.removeAttribute("open");
}

host.showsTiles = localStorage.getItem(tilesKey) === "true";
host.onTiles = () => localStorage.setItem(tilesKey, String(host.showsTiles));
byId("brand").onclick = (event) => {
  event.preventDefault();
  go({});
};
document.addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof HTMLInputElement && event.target.type !== "checkbox";
  const undo = document.getElementById("undo");
  if ((event.ctrlKey || event.metaKey) && event.key === "z" && !isTyping && undo) undo.click();
  if (event.key === "Escape") closeMenu();
});
document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.closest(".menu summary"))) closeMenu();
});
window.addEventListener("beforeunload", (event) => {
  if (firm && firm.unsaved.length > 0) event.preventDefault();
});
window.addEventListener("popstate", route);
takeDrops();
route();
