// ISO dates, and how they are shown.

const dayLength = 86400000;
const longDate = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", year: "numeric", timeZone: "UTC" });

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

/** In the planner's own time zone. */
export const today = () => new Date(Date.now() - new Date().getTimezoneOffset() * 60000).toISOString().slice(0, 10);

export const nextMonday = () => addDays(today(), 7 - ((new Date(today()).getUTCDay() + 6) % 7));

/**
 * Any text, with its ISO dates in words.
 * @param {string} text
 */
export const spelled = (text) => text.replace(/\d{4}-\d\d-\d\d/g, (date) => (isNaN(Date.parse(date)) ? date : longDate.format(Date.parse(date))));

/** @param {{ start?: string | null, days: number }} period */
export const periodName = ({ start, days }) => (start ? spelled(`${start} – ${addDays(start, days - 1)}`) : counted(days, "day"));
