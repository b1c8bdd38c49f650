// Lists of flags, which are never changed in place.

/** These say how a job continues an earlier plan, and so hold for that job alone. */
const pastFlags = ["after", "freeze", "missed", "lock-days", "lock-driver", "unlock", "max-changes", "day-price", "driver-price"];

/** @param {[string, string]} flag */
export const isAboutThePast = ([name]) => pastFlags.includes(name);

/**
 * @param {Flags} flags
 * @param {string} name
 */
export const valuesOf = (flags, name) => flags.filter(([other]) => other === name).map(([, value]) => value);

/**
 * @param {Flags} flags
 * @param {string} name
 */
export const valueOf = (flags, name) => valuesOf(flags, name)[0] || "";

/**
 * The flags with these values under this name instead of their own. Empty values are left out.
 * @param {Flags} flags
 * @param {string} name
 * @param {string[]} values
 * @returns {Flags}
 */
export function withFlag(flags, name, ...values) {
  /** @type {Flags} */
  const added = values.filter(Boolean).map((value) => [name, value]);
  return [...flags.filter(([other]) => other !== name), ...added];
}
