// The drivers' private links.
import { ask, send } from "./api.js";
import { input, labelled } from "./controls.js";
import { confirmed, guarded } from "./screen.js";

/**
 * @param {import("./firm.js").Firm} firm
 * @param {string} driver
 */
async function makeLink({ path }, driver) {
  const link = new URL(`.${(await ask("POST", `${path}/links`, { driver })).path}`, location.href);
  const box = input({ value: link.href, readonly: "", onfocus: () => box.select() });
  const isLocal = ["localhost", "127.0.0.1", "[::1]"].includes(link.hostname);
  const shown = confirmed(`The link of ${driver}`, [labelled("Send this to their phone", box, "It is shown only now. Whoever has it sees this driver's days, and can mark their stops."),
    isLocal && el("p.caution", null, "A phone cannot reach this address. The server's manual shows how to give it a name on the network.")], "Copy");
  shown.then((copies) => {
    if (copies && navigator.clipboard) navigator.clipboard.writeText(link.href).catch(() => {});
  });
}

/**
 * Gives the cell with the links of a row of the drivers' table. A row with a count stands for several.
 * @param {import("./firm.js").Firm} firm
 * @param {string} id
 * @param {string[]} names These are all drivers.
 * @param {Set<string>} linked
 * @param {() => void} onChange
 */
export function linkCell(firm, id, names, linked, onChange) {
  const own = names.includes(id) ? [id] : names.filter((name) => name.startsWith(`${id}-`));
  const controls = (/** @type {string} */ driver) => {
    const make = guarded(async () => {
      if (linked.has(driver) && !await confirmed("A new link?", el("p", null, `The link that ${driver} has now will stop working.`), "Make a new one")) return;
      await makeLink(firm, driver);
      linked.add(driver);
      onChange();
    });
    const revoke = guarded(async () => {
      await send("DELETE", `${firm.path}/links?${new URLSearchParams({ driver })}`);
      linked.delete(driver);
      onChange();
    });
    return el("div", null, own.length > 1 && `${driver}: `, el("button.link", { onclick: make, "aria-label": `Make a link for ${driver}` }, linked.has(driver) ? "New link" : "Make a link"),
      linked.has(driver) && [" · ", el("button.link", { onclick: revoke, "aria-label": `Revoke the link of ${driver}` }, "Revoke")]);
  };
  return el("td", null, own.map(controls));
}
