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
   * Until they are edited, the locks and the days off are those that the plan was made with.
   * @returns {Notes}
   */
  get notes() {
    const { flags, notes } = this.job;
    const holidays = valueOf(flags, "holidays").split(",").map((date) => date.trim()).filter(Boolean);
    return { lockDays: valuesOf(flags, "lock-days"), lockDriver: valuesOf(flags, "lock-driver"), driven: this.data.frozenDays, missed: [], off: valuesOf(flags, "off"), holidays, ...notes };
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
   * The flags that continue this plan in a period that starts then.
   * @param {string} start
   */
  pastFlags(start) {
    const { job, notes } = this;
    const dayText = (/** @type {number} */ day) => (job.start ? addDays(job.start, day - 1) : String(day));
    const shift = job.start && start ? daysBetween(job.start, start) : 0;
    const visited = new Set(this.data.customers.filter((/** @type {Customer} */ { visits }) => visits.length > 0).map((/** @type {Customer} */ { id }) => id));
    const locks = (/** @type {string[]} */ ids) => ids.filter((id) => shift === 0 && visited.has(id));
    return /** @type {Flags} */ ([
      ["after", job.id],
      ...(notes.driven > Math.max(0, shift) ? [["freeze", dayText(notes.driven)]] : []),
      ...notes.missed.map(({ id, day }) => ["missed", `${id}=${dayText(day)}`]),
      ...locks(notes.lockDays).map((id) => ["lock-days", id]),
      ...locks(notes.lockDriver).map((id) => ["lock-driver", id]),
    ]);
  }

  async draft() {
    await this.lastEdit;
    const draft = await Draft.of(this.job);
    draft.after = this.job.id;
    draft.past = (start) => this.pastFlags(start);
    draft.set("off", ...this.notes.off);
    draft.set("holidays", this.notes.holidays.join(", "));
    return draft;
  }
}
