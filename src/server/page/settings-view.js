// The firm's settings. An empty one leaves the matter to its file.
import { download, send, server } from "./api.js";
import { checkbox, input, labelled, select } from "./controls.js";
import { confirmed, go, guarded, refill, showScreen } from "./screen.js";
import { notice, settingNames } from "./wording.js";

const wishes = ["same-driver", "territories", "steady-rounds", "no-crossings", "finish-in-window", "fewest-vehicles"];

/**
 * @param {string} title
 * @param {Child[]} fields
 */
const group = (title, ...fields) => el("section.card", null, el("h2", null, title), el("div.fields", null, fields));

/**
 * @param {import("./firm.js").Firm} firm
 * @param {Tables} tables
 */
function settingsOf(firm, { settings, rules, errors }) {
  const set = (/** @type {string} */ name, /** @type {string} */ value) => firm.change({ do: "set", name, value, was: settings[name] || "" }).then((isSaved) => {
    if (isSaved) settings[name] = value;
  });
  const text = (/** @type {string} */ name, properties = {}, hint = "") => {
    const box = input({ value: settings[name] || "", "data-key": name, "aria-invalid": String(errors.some((error) => error.startsWith(`--${name}:`))), ...properties });
    const save = () => box.isConnected && box.value !== box.defaultValue && set(name, (box.defaultValue = box.value).trim());
    box.onblur = () => setTimeout(save);
    box.onkeydown = ({ key }) => (key === "Enter" ? void save() : undefined);
    return labelled(settingNames[name], box, hint);
  };
  const toggle = (/** @type {string} */ name) => checkbox(settingNames[name], settings[name] ? /^(true|yes|1)$/i.test(settings[name]) : rules[name.replace(/-/g, "_")] === true, (isOn) => set(name, String(isOn)));
  const leftover = (/** @type {string} */ name) => settings[name] && el("p.wide", null, `${settingNames[name]}: ${settings[name].replace(/\n/g, "; ")} `, el("button.link", { onclick: () => set(name, "") }, "Remove"));
  return [
    errors.map((error) => notice("error", error)),
    group("The firm", text("title"), text("weeks", { type: "number", min: 1, max: 52 }, "They count from this week's Monday."),
      !firm.status.published && text("first-day", { type: "date" }),
      text("depot", { placeholder: server.geocoder ? "An address, or latitude, longitude" : "Latitude, longitude" }, "It is for the drivers without a home. Write none to do without."),
      text("service", { type: "number", min: 0, placeholder: "Where the list does not say" }), text("speed", { type: "number", min: 1, placeholder: "As in the file, or 40" }),
      server.roads && toggle("straight-lines"), el("div.wide", null, toggle("free-rounds")), ["set", "off", "holidays"].map(leftover)),
    group("Wishes", wishes.map(toggle),
      labelled(settingNames.balance, select({ "data-key": "balance" }, [["", "As in the file, or no matter"], ["vehicles", "Between drivers"], ["days", "Between days"], ["both", "Between both"]], settings.balance || "", (value) => set("balance", value))),
      text("move-visits", { placeholder: "Days, such as 2, or auto" }), text("cover-limit", { type: "number", min: 0, step: "any", placeholder: "Any amount" }, "A dearer visit is skipped.")),
  ];
}

/** @param {import("./firm.js").Firm} firm */
export function showSettings(firm) {
  const body = el("div", null);
  const remove = guarded(async () => {
    if (!await confirmed(`Delete ${firm.status.title}?`, el("p", null, "Its customers, its plans and its history are removed for good."), "Delete")) return;
    await send("DELETE", firm.path);
    go({});
  });
  showScreen("page", el("div.column", null, body, el("section.card", null, el("h2", null, "The whole firm"),
    el("p.quiet", null, "The workbook has the tables, the calendar, the history and the published plan. Drop it on the first screen to get the firm back."),
    el("button.action", { onclick: guarded(() => download(`${firm.path}/firm.xlsx`, `${firm.status.title}.xlsx`)) }, "Export as a workbook"),
    !server.planner && el("button.action", { onclick: remove }, "Delete the firm"))));
  firm.watchTables((tables) => refill(body, settingsOf(firm, tables)), (error) => fill(body, notice("error", error.message)));
}
