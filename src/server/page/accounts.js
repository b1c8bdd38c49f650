// Signing in, and the planners' accounts.
import { ask, keepToken, send, server, signOut } from "./api.js";
import { checkbox, input, labelled } from "./controls.js";
import { confirmed, go, guarded, showScreen, toast } from "./screen.js";
import { notice } from "./wording.js";

const newPassword = () => input({ type: "password", autocomplete: "new-password", minlength: 10 });

/** @param {boolean} wasWrong */
export function showSignIn(wasWrong) {
  const [name, password, token] = [input({ required: "", autocomplete: "username" }), input({ type: "password", required: "", autocomplete: "current-password" }), input({ type: "password", required: "" })];
  const complaint = el("div", null, wasWrong && notice("error", "that is not this server's token"));
  const enter = (/** @type {() => Promise<string>} */ key) => (/** @type {Event} */ event) => {
    event.preventDefault();
    key().then((found) => {
      keepToken(found);
      go(Object.fromEntries(new URLSearchParams(location.search)), true);
    }, (error) => fill(complaint, notice("error", error.message)));
  };
  const session = async () => (await ask("POST", "sessions", { name: name.value.trim(), password: password.value })).token;
  showScreen("page", el("div.column", null, el("h1", null, "Welcome to Rondo"), el("p.lead", null, "Sign in with your account. If you run this server, open the link that it printed, or give its token."), complaint,
    el("form.card.fields", { onsubmit: enter(session) }, labelled("Name", name), labelled("Password", password), el("button.action.primary", null, "Sign in")),
    el("form.card.fields", { onsubmit: enter(async () => token.value.trim()) }, labelled("Token", token), el("button.action", null, "Open"))));
  (wasWrong ? token : name).focus();
}

/** Gives the buttons of a planner who has signed in. */
export function ownAccount() {
  const change = guarded(async () => {
    const [old, next] = [input({ type: "password", autocomplete: "current-password" }), newPassword()];
    if (!await confirmed("Change your password", [labelled("Old password", old), labelled("New password", next, "At least 10 characters.")], "Change")) return;
    keepToken((await ask("POST", "password", { old: old.value, new: next.value })).token);
    toast("Your password is changed.");
  });
  return server.planner && [el("span.quiet", null, server.planner), el("button.action", { onclick: change }, "Change password"), el("button.action", { onclick: guarded(signOut) }, "Sign out")];
}

/**
 * @param {Planner[]} planners
 * @param {{ id: string, title: string }[]} firms
 * @param {() => Promise<void>} reload
 */
export function plannerList(planners, firms, reload) {
  const path = (/** @type {string} */ name) => `planners/${encodeURIComponent(name)}`;
  const edit = (/** @type {Planner | null} */ old) => guarded(async () => {
    const [name, password] = [input({ value: old ? old.name : "", required: "", disabled: Boolean(old) }), newPassword()];
    password.required = !old;
    const chosen = new Set(old && old.firms ? old.firms : []);
    let seesAll = !old || !old.firms;
    const boxes = el("div", { hidden: seesAll }, firms.map(({ id, title }) => checkbox(title, chosen.has(id), (isOn) => chosen[isOn ? "add" : "delete"](id))));
    const form = [labelled("Name", name), labelled("Password", password, old ? "Leave it empty to keep the old one." : "At least 10 characters."),
      checkbox("May see all firms", seesAll, (isOn) => { boxes.hidden = seesAll = isOn; }), boxes];
    if (!await confirmed(old ? old.name : "A new planner", form, "Save")) return;
    if (!old && planners.some((other) => other.name.toLowerCase() === name.value.trim().toLowerCase())) throw new Error("There is a planner of that name already.");
    await send("PUT", path(name.value.trim()), { password: password.value, firms: seesAll ? null : [...chosen] });
    await reload();
  });
  const remove = (/** @type {string} */ name) => guarded(async () => {
    if (await confirmed(`Remove ${name}?`, el("p", null, "They are signed out at once. Their changes stay."), "Remove")) await send("DELETE", path(name)).then(reload);
  });
  const row = (/** @type {Planner} */ planner) => el("div.visit-row", null, el("span.grow", null, planner.name, el("span.quiet", null, ` · ${planner.firms ? counted(planner.firms.length, "firm") : "all firms"}`)),
    el("button.link", { onclick: edit(planner) }, "Edit"), el("button.link", { onclick: remove(planner.name) }, "Remove"));
  return [el("h3", null, "Planners"), planners.length === 0 && el("p.quiet", null, "On your own you need no account. Give colleagues one each, and keep the token to yourself."),
    planners.map(row), el("button.action", { onclick: edit(null) }, "Add a planner")];
}
