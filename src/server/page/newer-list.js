// Shows who joins, leaves and changes with a newer list, and takes it if the planner agrees.
import { ask, formOf } from "./api.js";
import { confirmed, toast } from "./screen.js";
import { notice } from "./wording.js";

const mostListed = 200;

/**
 * @param {string} who
 * @param {ListNews | null} news
 */
function newsOf(who, news) {
  if (!news) return null;
  const shown = (/** @type {Cell} */ cell) => (cell === "" ? "nothing" : `“${cell}”`);
  const item = (/** @type {ListNews["changes"][0]} */ { id, name, cells = [] }) => el("li", null, name && name !== id ? `${name} (${id})` : id,
    cells.map(({ column, was, value }) => el("div.quiet", null, `${column}: ${shown(was)} becomes ${shown(value)}`)));
  const group = (/** @type {string} */ verb, /** @type {ListNews["changes"]} */ items) => items.length > 0 && el("details", { open: items.length <= 8 },
    el("summary", null, el("b", null, `${counted(items.length, who)} ${items.length === 1 ? `${verb}s` : verb}`)),
    el("ul", null, items.slice(0, mostListed).map(item), items.length > mostListed && el("li", null, `and ${amount(items.length - mostListed)} more`)));
  return [
    news.joins.length + news.leaves.length + news.changes.length === 0 && el("p", null, `The ${who}s stay as they are.`),
    group("join", news.joins), group("leave", news.leaves), group("change", news.changes),
    news.placed > 0 && el("p.quiet", null, `${counted(news.placed, "position")} that you have placed by hand ${news.placed === 1 ? "stays" : "stay"}.`),
    news.lost_columns.length > 0 && notice("caution", `these columns are no longer there: ${news.lost_columns.join(", ")}`),
  ];
}

/**
 * @param {import("./firm.js").Firm} firm
 * @param {File} file
 */
export async function takeNewerList(firm, file) {
  const news = await ask("POST", `${firm.path}/lists`, formOf(file, []));
  const content = [
    newsOf("customer", news.customers), newsOf("driver", news.drivers),
    news.sheets.length > 0 && el("p", null, `These sheets are taken too: ${news.sheets.join(", ")}.`),
    news.warnings.map((/** @type {string} */ warning) => notice("caution", warning)),
    news.error && !/there is no depot/.test(news.error) && [notice("error", news.error), el("p", null, "You can take the list, and mend it in the table.")],
  ];
  if (!await confirmed(`Take ${file.name}?`, content, "Take it")) return;
  await ask("POST", `${firm.path}/lists`, formOf(file, [["revision", String(news.revision)]]));
  await firm.request("GET", "");
  toast("The list is taken.");
}
