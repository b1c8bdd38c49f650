// ISO dates, and how they are shown.

const dayLength = 86400000;
const longDate = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });
const shortDate = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });
const weekday = new Intl.DateTimeFormat("en-GB", { weekday: "short", timeZone: "UTC" });

/**
 * @param {string} date
 * @param {number} days
 */
export const addDays = (date, days) => new Date(Date.parse(date) + days * dayLength).toISOString().slice(0, 10);

/**
 * @param {string} from
 * @param {string} to
 */
export const daysBetween = (from, to) => Math.round((Date.parse(to) - Date.parse(from)) / dayLength);

/** @param {string} date */
export const mondayOf = (date) => addDays(date, -((new Date(date).getUTCDay() + 6) % 7));

/** @param {string} date */
export const weekdayOf = (date) => weekday.format(Date.parse(date));

/** @param {string} date */
export const dayTitle = (date) => `${weekdayOf(date)} ${shortDate.format(Date.parse(date))}`;

/** @param {DatedVisit} visit */
export const visitTitle = ({ date, start, driver }) => `${dayTitle(date)}${start === null ? "" : `, ${clock(start)}`}, ${driver}`;

/**
 * Any text, with its ISO dates in words.
 * @param {string} text
 */
export const spelled = (text) => text.replace(/\d{4}-\d\d-\d\d/g, (date) => (isNaN(Date.parse(date)) ? date : longDate.format(Date.parse(date))));

/** @param {{ start?: string | null, days: number }} period */
export const periodName = ({ start, days }) => (start ? spelled(`${start} – ${addDays(start, days - 1)}`) : counted(days, "day"));
