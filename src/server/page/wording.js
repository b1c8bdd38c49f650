// The names of a list's fields and of the settings, and the command line's messages in the terms of this page.
import { spelled } from "./dates.js";

/**
 * The fields that a column can be given, as --column writes them.
 * @type {[string, string][]}
 */
export const fieldNames = [
  ["meta", "Only a note"], ["id", "Customer number"], ["name", "Name"], ["lat", "Latitude"], ["lon", "Longitude"],
  ["coordinates", "Both coordinates"], ["meta.street", "Street address"], ["meta.housenumber", "House number"],
  ["meta.address2", "Second address line"], ["meta.postcode", "Postcode"], ["meta.town", "Town"], ["meta.state", "State or province"], ["meta.country", "Country"],
  ["frequency", "How often"], ["visits per week", "Visits a week"], ["visits per month", "Visits a month"],
  ["visits.count", "Visits in all"], ["visit_days", "Visit days"], ["week", "Week of the cycle"], ["last_visit", "Last visit"],
  ["visits.days", "Allowed days"], ["visits.next_due", "Next visit due"], ["visits.first_day", "Not before"], ["visits.last_day", "Not after"],
  ["windows", "Opening hours"], ["opens", "Opens at"], ["closes", "Closes at"], ["pause", "Closed for lunch"], ["closed", "Days closed"],
  ["service", "Time at the stop"], ["service (h)", "Hours at the stop"], ["demand", "Load"], ["pickup", "Load to collect"],
  ["daily_demand", "Use per day"], ["priority", "Priority"], ["vehicles", "Driver"], ["skills", "Skills needed"],
  ["active", "Still a customer"], ["type", "Depot or customer"], ["x", "X on a plane"], ["y", "Y on a plane"],
];

/** These are the headers that the drivers' table understands. */
export const driverColumns = ["Working days", "Working hours", "Capacity", "Break", "Break between", "Max hours", "Hours per week", "Max km", "Skills",
  "Cost per km", "Cost per hour", "Daily cost", "Nights away", "Night cost", "Service factor", "Speed factor"];

/** @type {Record<string, string>} */
export const settingNames = {
  title: "Name", weeks: "Weeks to plan", "first-day": "First day", depot: "Depot", service: "Time at a stop (min)", speed: "Speed (km/h)", balance: "Even hours",
  "cover-limit": "An exception may cost", "move-visits": "A visit may move", "straight-lines": "Do without real roads",
  "free-rounds": "The list's drivers and days are today's rounds, and no rules", "same-driver": "Each customer keeps one driver", territories: "Each driver keeps to an area",
  "steady-rounds": "Rounds are alike each week", "no-crossings": "Routes do not cross", "finish-in-window": "Visits end before closing time",
  "fewest-vehicles": "As few vehicles as possible", set: "Values set by a program", off: "Days off", holidays: "Holidays",
};
/** @type {Record<string, string>} */
const flagNames = {
  ...settingNames, vehicles: "Drivers", capacity: "Capacity", workdays: "Working days", shift: "Working hours", break: "Break", "break-window": "Break between",
  start: "First day", days: "Weeks to plan", missed: "Missed visit", freeze: "The past", "lock-days": "Lock", "lock-driver": "Lock", unlock: "Lock", from: "The last plan",
};

/**
 * Remedies that a planner cannot follow on this page, and words from the file format, with what to say instead.
 * @type {[RegExp, string][]}
 */
const rewordings = [
  [/add --column/g, "choose --column"],
  [/, such as --[a-z-]+ /, ", such as "],
  [/; or say what it means in a --mapping file| \(see --column\)|, or use --column$/, ""],
  [/or name them with --column lat=HEADER --column lon=HEADER/, "or choose Latitude and Longitude under their headers"],
  [/or use a map that covers it/, "or tick “Do without real roads”"],
  [/add --geocoder URL/, "whoever runs this server has to give it a geocoder"],
  [/with --map or --roads/, "with its map"],
  [/add --depot LAT,LON, or --depot none for routes without one/, "set one under Drivers, or give each driver a home"],
  [/--encoding [^ ]+/, "a copy that is saved as UTF-8"],
  [/--set [^ ,;]+/g, "a cell in the tables"],
  [/--unlock lets them change too/, "untick their locks to let them change too"],
  [/read its list with the flag free-rounds/, "choose “Only a note” for those columns"],
  [/the exception "moved" for (.*) goes further than the 0 day\(s\) of move_visits/, "its rhythm needs the visit of $1 on that very day"],
  [/the exception "moved" for (.*) goes further than the (\d+) day\(s\) of move_visits/, "its rhythm lets the visit of $1 move by $2 days at most"],
  [/^sheet "Customers", row 1: /, ""],
  [/^sheet "(Customers|Drivers)"[,:] /, "$1, "],
];

/** @param {string} text */
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const columnFlag = /--column ("[^"]+"|[^\s,;]*[^\s,;.])/;

/**
 * Gives the message with words for all its flags but --column.
 * @param {string} message
 */
function reworded(message) {
  const nameOf = (/** @type {string} */ name) => flagNames[name] || capitalised(name.replace(/-/g, " "));
  return rewordings.reduce((text, [old, words]) => text.replace(old, words), message)
    .replace(/^--([a-z][a-z-]*)(?=:| ")/, (_, name) => nameOf(name))
    .replace(/(add |with )?(?<![\w-])--(?!column \S*=)([a-z][a-z-]*)/g, (_, verb, name) => `${verb === "add " ? "fill in " : verb || ""}“${nameOf(name)}”`);
}

/** @param {string} text */
const asSentence = (text) => capitalised(/[.:]$/.test(text) ? text : `${text}.`);

/** @param {{ field: string, unit?: string }} column */
export function fieldName({ field = "", unit }) {
  const names = new Map(fieldNames);
  const [head, ...rest] = field.split(".");
  if (head === "meta" || head === "") return names.get(field) || "Only a note";
  const name = names.get(field) || names.get(head) || field.replace(/[._]/g, " ");
  const detail = unit || (names.has(field) || !names.has(head) ? "" : rest.join(" "));
  return detail && head !== "type" ? `${name} (${detail})` : name;
}

/**
 * A message as a sentence. Its flags become the names of the settings, and a suggested --column becomes a button.
 * @param {string} message
 * @param {(field: string, header: string) => unknown} [onColumn]
 */
export function plainly(message, onColumn, finish = asSentence) {
  return finish(reworded(message)).split(columnFlag).map((part, index) => {
    if (index % 2 === 0) return part;
    const [, field = "", header = ""] = part.replace(/"/g, "").match(/^(.*?)=(.*)$/) || [];
    if (header === "HEADER" || !onColumn) return `“${fieldName({ field })}”`;
    return el("button.link", { onclick: () => onColumn(field, header) }, `${header} → ${fieldName({ field })}`);
  });
}

/**
 * The same as text, with its dates in words.
 * @param {string} message
 */
export const plainText = (message, isSentence = true) => spelled(plainly(message, undefined, isSentence ? asSentence : String).join(""));

/**
 * A box with an error or a warning. A long one is cut short.
 * @param {"error" | "caution"} kind
 * @param {string} message
 * @param {(field: string, header: string) => unknown} [onColumn]
 */
export function notice(kind, message, onColumn) {
  const lines = message.split("\n").map((line) => line.trim());
  return el(`div.notice.${kind}`, { role: kind === "error" && "alert" }, lines.slice(0, 6).map((line) => el("div", null, plainly(line, onColumn))),
    lines.length > 6 && el("div", null, `And ${amount(lines.length - 6)} more.`));
}

/**
 * A number with its sign, such as "+1.5".
 * @param {number} value
 * @param {number} digits
 */
export function signed(value, digits) {
  const size = amount(Math.abs(value), digits);
  return size === "0" ? "±0" : `${value > 0 ? "+" : "−"}${size}`;
}
