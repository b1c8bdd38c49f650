// The plan that is open: its job, the page's notes on it, its edits, and the draft that continues it.
import { ask, jobPath, Refusal, send } from "./api.js";
import { addDays, daysBetween } from "./dates.js";
import { Draft } from "./draft.js";
import { valueOf, valuesOf } from "./flags.js";

/** @param {Job} job */
async function fetchPlanData(job) {
  const report = await (await send("GET", `${jobPath(job.id)}/plan.html`)).text();
  const start = report.indexOf(">", report.indexOf('<script id="plan"')) + 1;
  return JSON.parse(report.slice(start, report.indexOf("</script>", start)));
}

/** @typedef {"days" | "driver"} LockKind */

/** These are the notes that add a lock of each kind, and that remove one. */
const lockNotes = /** @type {const} */ ({ days: ["lockDays", "unlockDays"], driver: ["lockDriver", "unlockDriver"] });

/**
 * @param {string[]} ids
 * @param {string} id
 * @param {boolean} isIn
 */
const withId = (ids, id, isIn) => [...ids.filter((other) => other !== id), ...(isIn ? [id] : [])];

export class OpenPlan {
  /**
   * @param {Job} job
   * @param {any} data What the report's scripts draw.
   */
  constructor(job, data) {
    this.job = job;
    this.data = data;
    /**
     * It hears of every edit, and whether that has brought other data.
     * @type {(hasMoved: boolean) => void}
     */
    this.onEdit = () => {};
    /**
     * Edits go to the server one after the other.
     * @type {Promise<unknown>}
     */
    this.lastEdit = Promise.resolve();
  }

  /** @param {Job} job */
  static async of(job) {
    return new OpenPlan(job, await fetchPlanData(job));
  }

  get path() {
    return jobPath(this.job.id);
  }

  /**
   * Until they are edited, the locks and the days off are those that the plan was made with. A plan of an earlier
   * version has its locks nowhere else.
   * @returns {Notes}
   */
  get notes() {
    const { flags, notes } = this.job;
    const holidays = valueOf(flags, "holidays").split(",").map((date) => date.trim()).filter(Boolean);
    return { lockDays: valuesOf(flags, "lock-days"), lockDriver: valuesOf(flags, "lock-driver"), unlockDays: [], unlockDriver: [],
      driven: this.data.frozenDays, missed: [], off: valuesOf(flags, "off"), holidays, ...notes };
  }

  /**
   * Gives the ids that the plan itself has locked in this way.
   * @param {LockKind} kind
   * @returns {Set<string>}
   */
  plannedLocks(kind) {
    return new Set(/** @type {Plan} */ (this.data).locks.filter((lock) => lock[kind]).map(({ id }) => id));
  }

  /**
   * Gives the ids that are locked in this way, as the planner has ticked them since.
   * @param {LockKind} kind
   */
  locks(kind) {
    const [added, removed] = lockNotes[kind].map((key) => this.notes[key]);
    const ids = this.plannedLocks(kind);
    for (const id of removed) ids.delete(id);
    return new Set([...ids, ...added]);
  }

  /**
   * @param {LockKind} kind
   * @param {string} id
   * @param {boolean} isOn
   */
  setLock(kind, id, isOn) {
    const [added, removed] = lockNotes[kind];
    return this.edit((notes) => {
      const isPlanned = this.plannedLocks(kind).has(id);
      return { [added]: withId(notes[added], id, isOn && !isPlanned), [removed]: withId(notes[removed], id, !isOn && isPlanned) };
    });
  }

  /**
   * Unlocking would also drop these moves by hand, so their customer keeps the locks that the plan has.
   * @param {string} id
   * @param {Move[]} moves
   */
  move(id, moves) {
    return this.edit(({ unlockDays, unlockDriver }) => ({ unlockDays: withId(unlockDays, id, false), unlockDriver: withId(unlockDriver, id, false) }), moves);
  }

  /**
   * If another window has changed the plan, the edit fails, and this one catches up.
   * @param {() => Promise<Job>} request
   * @param {boolean} mayMove
   */
  change(request, mayMove) {
    const adopt = async (/** @type {Job} */ job, /** @type {boolean} */ reloads) => {
      if (reloads) this.data = await fetchPlanData(job);
      this.job = job;
      this.onEdit(reloads);
    };
    const done = this.lastEdit.then(request).then((job) => adopt(job, mayMove), async (error) => {
      if (error instanceof Refusal && error.status === 409) await adopt(await ask("GET", this.path), true);
      throw error;
    });
    this.lastEdit = done.catch(() => {});
    return done;
  }

  /**
   * One step that `undo` takes back.
   * @param {(notes: Notes) => Partial<Notes>} changeNotes
   * @param {Move[]} moves
   */
  edit(changeNotes, moves = []) {
    const body = () => ({ revision: this.job.revision, moves, notes: { ...this.job.notes, ...changeNotes(this.notes) } });
    return this.change(() => ask("POST", `${this.path}/edits`, body()), moves.length > 0);
  }

  undo() {
    return this.change(() => ask("DELETE", `${this.path}/edits/last?revision=${this.job.revision}`), true);
  }

  /**
   * @param {Move[]} moves
   * @returns {Promise<Quote>}
   */
  quote(moves) {
    return ask("POST", `${this.path}/quotes`, { moves });
  }

  /**
   * The plan's own locks carry over by themselves. Unlocking takes both of a customer's, so one that stays is set anew.
   * @param {Problem | null} problem A newer list may lack some customers.
   */
  lockFlags(problem) {
    const { customers } = /** @type {Plan} */ (this.data);
    const known = new Set((problem ? problem.customers : customers).map(({ id }) => String(id)));
    const visited = new Set(customers.filter(({ visits }) => visits.length > 0).map(({ id }) => id));
    const unlocked = new Set([...this.notes.unlockDays, ...this.notes.unlockDriver]);
    const added = (/** @type {LockKind} */ kind) => {
      const planned = this.plannedLocks(kind);
      return [...this.locks(kind)].filter((id) => (planned.has(id) ? unlocked.has(id) : visited.has(id))).map((id) => [`lock-${kind}`, id]);
    };
    return [...[...unlocked].map((id) => ["unlock", id]), ...added("days"), ...added("driver")].filter(([, id]) => known.has(id));
  }

  /**
   * The flags that continue this plan in a period that starts then.
   * @param {string} start
   * @param {Problem | null} problem
   */
  pastFlags(start, problem) {
    const { job, notes } = this;
    const dayText = (/** @type {number} */ day) => (job.start ? addDays(job.start, day - 1) : String(day));
    const shift = job.start && start ? daysBetween(job.start, start) : 0;
    return /** @type {Flags} */ ([
      ["after", job.id],
      ...(notes.driven > Math.max(0, shift) ? [["freeze", dayText(notes.driven)]] : []),
      ...notes.missed.map(({ id, day }) => ["missed", `${id}=${dayText(day)}`]),
      ...this.lockFlags(problem),
    ]);
  }

  async draft() {
    await this.lastEdit;
    const draft = await Draft.of(this.job);
    draft.after = this.job.id;
    draft.past = (start) => this.pastFlags(start, draft.problem);
    draft.set("off", ...this.notes.off);
    draft.set("holidays", this.notes.holidays.join(", "));
    return draft;
  }
}
