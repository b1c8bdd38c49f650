// A file and its flags while the planner prepares them, and how the server reads them.
import { ask, formOf, jobPath, send } from "./api.js";
import { nextMonday } from "./dates.js";
import { isAboutThePast, valueOf, valuesOf, withFlag } from "./flags.js";

/** A first guess at the fleet that a list needs. */
const customersPerVehicle = 60;

export class Draft {
  /**
   * @param {File} file
   * @param {Flags} flags
   */
  constructor(file, flags = []) {
    this.file = file;
    this.flags = flags;
    /**
     * The job whose plan this one continues, if any.
     * @type {string | null}
     */
    this.after = null;
    /**
     * The flags that continue it, for a period with this first day.
     * @type {(start: string) => Flags}
     */
    this.past = () => [];
    /**
     * Driver sheets whose marks and edits are laid over that job's plan.
     * @type {File | null}
     */
    this.sheets = null;
    /** The id of the job that it has become, if any. */
    this.job = "";
    this.isNew = flags.length === 0;
    this.lacksDepot = false;
    /** @type {Preview | null} */
    this.preview = null;
    /**
     * That of the last preview without an error.
     * @type {Problem | null}
     */
    this.problem = null;
    /** It is called after each preview. */
    this.onRead = () => {};
    this.turn = 0;
  }

  /**
   * The file and the flags that a job was given.
   * @param {Job} job
   */
  static async of(job) {
    const bytes = await (await send("GET", `${jobPath(job.id)}/source`)).blob();
    const flags = job.flags.filter((flag) => !isAboutThePast(flag) && flag[0] !== "name");
    const made = new Draft(new File([bytes], valueOf(job.flags, "name") || "problem"), flags);
    made.isNew = false;
    made.after = job.after;
    made.past = () => job.flags.filter(isAboutThePast);
    return made;
  }

  /** @param {string} name */
  get(name) {
    return valueOf(this.flags, name);
  }

  /**
   * @param {string} name
   * @param {string[]} values
   */
  set(name, ...values) {
    this.flags = withFlag(this.flags, name, ...values);
  }

  /**
   * @param {string} field An empty one leaves the column to Rondo again.
   * @param {string} header
   */
  setColumn(field, header) {
    const isRival = (/** @type {string} */ choice) => headerIn(choice) === header || (choice.startsWith(`${field}=`) && !["meta", "demand"].includes(field));
    this.set("column", ...valuesOf(this.flags, "column").filter((choice) => !isRival(choice)), field && `${field}=${header}`);
  }

  /** @param {string} header */
  chosenField(header) {
    const choice = valuesOf(this.flags, "column").find((one) => headerIn(one) === header);
    return choice ? choice.slice(0, choice.indexOf("=")) : "";
  }

  /**
   * @param {string} id
   * @param {LatLon | null} at Null leaves the customer where the file or the geocoder has it.
   */
  place(id, at) {
    const values = at ? [`lat=${at[0].toFixed(6)}`, `lon=${at[1].toFixed(6)}`, "unlocated=false"] : [];
    this.set("set", ...valuesOf(this.flags, "set").filter((setting) => placedBy(setting) !== id), ...values.map((value) => `customers.${id}.${value}`));
  }

  /** The ids of the customers that have been placed by hand. */
  placed() {
    return new Set(valuesOf(this.flags, "set").map(placedBy).filter(Boolean));
  }

  /** The addresses that are still to be looked up. */
  pending() {
    return this.preview ? this.preview.addresses.filter(({ outcome }) => outcome === "pending").length : 0;
  }

  /**
   * Until the form has a depot, the list is read as one without.
   * @returns {Promise<Preview>}
   */
  async fetchPreview(flags = this.flags) {
    const open = this.lacksDepot && !valueOf(flags, "depot");
    /** @type {Preview} */
    const preview = await ask("POST", "previews", formOf(this.file, open ? withFlag(flags, "depot", "none") : flags));
    if (preview.error) preview.error = preview.error.replace(`${this.file.name}: `, "");
    if (this.lacksDepot || !preview.error || !preview.error.startsWith("there is no depot")) return preview;
    this.lacksDepot = true;
    return this.fetchPreview(flags);
  }

  /** Reads the file anew, and again for as long as that finds more addresses. A later call ends an earlier one. */
  async read() {
    const turn = ++this.turn;
    for (let before = Infinity; ; before = this.pending()) {
      const preview = await this.fetchPreview();
      if (turn !== this.turn) return;
      this.preview = preview;
      this.problem = preview.problem || this.problem;
      const { isNew } = this;
      if (isNew && preview.problem) this.suggest(preview.problem, preview.columns.length > 0);
      // A reading from before the suggestions has warnings that those settle, and is shown only for its progress.
      if (isNew && preview.problem && this.pending() === 0) continue;
      this.onRead();
      if (this.pending() === 0 || this.pending() === before) return;
    }
  }

  /**
   * Fills in the form with what a list leaves unsaid.
   * @param {Problem} problem
   * @param {boolean} isList
   */
  suggest({ vehicles, customers, horizon }, isList) {
    this.isNew = false;
    if (isList && !horizon.start) this.set("start", nextMonday());
    if (!isList || vehicles.some((one) => one.shift || one.days || one.max_duration)) return;
    this.set("workdays", "mon,tue,wed,thu,fri");
    this.set("shift", "08:00-17:00");
    if (vehicles.length === 1 && vehicles[0].id === "vehicle" && !vehicles[0].count) this.set("vehicles", String(Math.max(1, Math.round(customers.length / customersPerVehicle))));
  }

  /**
   * Takes a newer file, and keeps the corrections of those columns and customers that it still has.
   * @param {File} file
   */
  async replaceFile(file) {
    Object.assign(this, { file, preview: null, problem: null, lacksDepot: false, turn: this.turn + 1 });
    const [choices, settings] = [valuesOf(this.flags, "column"), valuesOf(this.flags, "set")];
    const others = settings.filter((setting) => !placedBy(setting));
    const { columns } = await this.fetchPreview(withFlag(withFlag(this.flags, "column"), "set", ...others));
    this.set("column", ...choices.filter((choice) => columns.some(({ header }) => header === headerIn(choice))));
    if (others.length === settings.length) return;
    const { problem } = await this.fetchPreview(withFlag(this.flags, "set", ...others));
    if (!problem) return;
    const ids = new Set(problem.customers.map(({ id }) => String(id)));
    this.set("set", ...settings.filter((setting) => !placedBy(setting) || ids.has(placedBy(setting))));
  }

  /**
   * Gives the id of the new job.
   * @param {Flags} more
   * @returns {Promise<string>}
   */
  async submit(more = []) {
    const start = this.get("start") || (this.problem && this.problem.horizon.start) || "";
    const form = formOf(this.file, [...this.flags, ...this.past(start), ...more]);
    if (this.sheets) form.append("from", this.sheets);
    this.job = (await ask("POST", "jobs", form)).id;
    return this.job;
  }
}

/** @param {string} choice */
const headerIn = (choice) => choice.slice(choice.indexOf("=") + 1);

/**
 * The id of the customer that a setting places, if it is such a setting.
 * @param {string} setting
 */
const placedBy = (setting) => (setting.match(/^customers\.(.+)\.(lat|lon|unlocated)=/) || [])[1] || "";

/**
 * The draft that the first two steps work on.
 * @type {{ draft: Draft | null }}
 */
export const desk = { draft: null };
