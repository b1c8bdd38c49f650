// Shows the screen that the address asks for: ?step= for a draft, and ?plan= for a job.
import { ask, jobPath, Refusal, server, signIn } from "./api.js";
import { desk } from "./draft.js";
import { showForm } from "./form-step.js";
import { showHome, showSignIn, startDraft } from "./home.js";
import { showList } from "./list-step.js";
import { OpenPlan } from "./open-plan.js";
import { showPlanStep } from "./plan-step.js";
import { go, guarded, leaveScreen, showScreen, stillHere } from "./screen.js";
import { showFailure, watchSearch } from "./search-step.js";
import { showUpdate } from "./update-step.js";
import { notice } from "./wording.js";

const tilesKey = "rondo-tiles";
let isSignedIn = false;
let signInsRefused = 0;
/** @type {OpenPlan | null} */
let open = null;

/**
 * @param {string} id
 * @param {string | null} step
 */
async function showJob(id, step) {
  const isHere = stillHere();
  /** @type {Job | null} */
  let job = await ask("GET", jobPath(id));
  if (job && isHere() && (job.state === "queued" || job.state === "running")) job = await watchSearch(job);
  if (!job || !isHere()) return;
  if (job.state === "failed") return showFailure(job);
  const opened = open && open.job.id === id && open.job.revision === job.revision ? open : await OpenPlan.of(job);
  if (!isHere()) return;
  open = opened;
  desk.draft = null;
  (step === "update" ? showUpdate : showPlanStep)(opened);
}

async function showAddress() {
  if (!isSignedIn) await signIn();
  isSignedIn = true;
  host.tiles = server.tiles;
  const query = new URLSearchParams(location.search);
  const [id, step] = [query.get("plan"), query.get("step")];
  if (id) return showJob(id, step);
  if (!step) return showHome();
  if (!desk.draft) return go({}, true);
  return (step === "form" ? showForm : showList)(desk.draft);
}

function route() {
  leaveScreen();
  if (desk.draft) desk.draft.onRead = () => {};
  if (open) open.onEdit = () => {};
  const isHere = stillHere();
  showAddress().catch((error) => {
    if (!isHere()) return;
    if (error instanceof Refusal && error.status === 401) {
      isSignedIn = false;
      showSignIn(signInsRefused++ > 0);
      return;
    }
    fill(byId("page"), el("div.column", null, el("h1", null, "That did not work"), notice("error", error.message),
      el("button.action.primary", { onclick: route }, "Try again"), el("button.action", { onclick: () => go({}) }, "All plans")));
    showScreen("page", null);
  });
}

/** A file may be dropped anywhere on the first screen, and on the first step, where it replaces the list. */
function takeDrops() {
  const isWelcome = () => isSignedIn && ["", "list"].includes(document.body.dataset.step || "");
  document.addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", isWelcome());
  });
  document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  document.addEventListener("drop", (event) => {
    event.preventDefault();
    document.body.classList.remove("dropping");
    const file = isWelcome() && event.dataTransfer && event.dataTransfer.files[0];
    const draft = document.body.dataset.step === "list" && desk.draft;
    if (file && draft) guarded(() => draft.replaceFile(file).then(() => draft.read()))();
    else if (file) startDraft(file);
  });
}

host.showsTiles = localStorage.getItem(tilesKey) === "true";
host.onTiles = () => localStorage.setItem(tilesKey, String(host.showsTiles));
byId("brand").onclick = (event) => {
  event.preventDefault();
  go({});
};
// A draft lives only in this window until it is planned.
window.addEventListener("beforeunload", (event) => {
  if (desk.draft && desk.draft.placed().size > 0 && ["list", "form"].includes(document.body.dataset.step || "")) event.preventDefault();
});
window.addEventListener("popstate", route);
takeDrops();
route();
