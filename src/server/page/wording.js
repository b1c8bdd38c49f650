// The names of a list's fields, and the command line's messages in the terms of this page.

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
  ["visits.next_due", "Next visit due"], ["visits.first_day", "Not before"], ["visits.last_day", "Not after"],
  ["windows", "Opening hours"], ["opens", "Opens at"], ["closes", "Closes at"], ["pause", "Closed for lunch"], ["closed", "Days closed"],
  ["service", "Time at the stop"], ["service (h)", "Hours at the stop"], ["demand", "Load"], ["pickup", "Load to collect"],
  ["daily_demand", "Use per day"], ["priority", "Priority"], ["vehicles", "Driver"], ["skills", "Skills needed"],
  ["active", "Still a customer"], ["type", "Depot or customer"], ["x", "X on a plane"], ["y", "Y on a plane"],
];

/** @type {Record<string, string>} */
const flagNames = {
  depot: "Depot", vehicles: "Vehicles", capacity: "Capacity", workdays: "Working days", shift: "Working hours", break: "Break",
  "break-window": "Break starts", service: "Time at a stop", speed: "Speed", start: "First day", days: "Days", holidays: "Holidays",
  balance: "Even hours", off: "Driver off", missed: "Missed visit", freeze: "Driven until", "lock-days": "Lock", "lock-driver": "Lock",
  unlock: "Lock", "cover-limit": "An exception may cost", "move-visits": "A visit may move",
};

/**
 * Remedies that a planner cannot follow on this page, and words from the file format, with what to say instead.
 * @type {[RegExp, string][]}
 */
const rewordings = [
  [/add --column/g, "choose --column"],
  [/, such as --[a-z-]+ /, ", such as "],
  [/; or say what it means in a --mapping file/, ""],
  [/or name them with --column lat=HEADER --column lon=HEADER/, "or choose Latitude and Longitude under their headers"],
  [/or use a map that covers it/, "or untick “Drive on real roads”"],
  [/add --geocoder URL/, "Rondo has to be started with --geocoder URL"],
  [/--unlock lets them change too/, "untick their locks to let them change too"],
  [/read its list with the flag free-rounds/, "choose “Only a note” for those columns"],
  [/the exception "moved" for (.*) goes further than the 0 day\(s\) of move_visits/, "its rhythm needs the visit of $1 on that very day"],
  [/the exception "moved" for (.*) goes further than the (\d+) day\(s\) of move_visits/, "its rhythm lets the visit of $1 move by $2 days at most"],
];

/** @param {string} message */
export const reworded = (message) => rewordings.reduce((text, [old, words]) => text.replace(old, words), message);

/** @param {{ field: string, unit?: string }} column */
export function fieldName({ field, unit }) {
  const names = new Map(fieldNames);
  const [head, ...rest] = field.split(".");
  if (head === "meta" || head === "") return names.get(field) || "Only a note";
  const name = names.get(field) || names.get(head) || field.replace(/[._]/g, " ");
  const detail = unit || (names.has(field) || !names.has(head) ? "" : rest.join(" "));
  return detail && head !== "type" ? `${name} (${detail})` : name;
}

/** @param {string} text */
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * A message as a sentence. Its flags become the names of the form's fields, and a suggested --column becomes a button.
 * @param {string} message
 * @param {(field: string, header: string) => void} [onColumn]
 * @returns {Child}
 */
export function plainly(message, onColumn) {
  const text = reworded(message)
    .replace(/^--([a-z-]+)/, (flag, name) => flagNames[name] || flag)
    .replace(/(add |with )?--([a-z-]+)/g, (flag, verb, name) => (flagNames[name] ? `${verb === "add " ? "fill in " : verb || ""}“${flagNames[name]}”` : flag));
  return capitalised(/[.:]$/.test(text) ? text : `${text}.`).split(/--column ("[^"]+"|[^\s,;]*[^\s,;.])/).map((part, index) => {
    if (index % 2 === 0) return part;
    const [, field = "", header = ""] = part.replace(/"/g, "").match(/^(.*?)=(.*)$/) || [];
    if (!header) return `--column ${part}`;
    if (header === "HEADER" || !onColumn) return `“${fieldName({ field })}”`;
    return el("button.link", { onclick: () => onColumn(field, header) }, `${header} → ${fieldName({ field })}`);
  });
}

/**
 * A box with an error or a warning. A long one is cut short.
 * @param {"error" | "caution"} kind
 * @param {string} message
 * @param {(field: string, header: string) => void} [onColumn]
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
