// The firm that is open: its status, which is asked for again and again, its tables, and the changes that are sent.
import { ask, Refusal } from "./api.js";

/** These are the milliseconds between two questions, while a search runs and otherwise. */
const [busyPause, idlePause] = [400, 2500];

export class Firm {
  /** @param {FirmStatus} status */
  constructor(status) {
    this.status = status;
    this.path = `firms/${encodeURIComponent(status.id)}`;
    /** This says why the last question got no answer, if it did not. */
    this.trouble = "";
    /**
     * These changes have not been saved, and stay in sight until they are sent again or given up.
     * @type {{ edits: Edit[], message: string }[]}
     */
    this.unsaved = [];
    /** They hear of every status. The first belongs to the frame, and the second to the screen. */
    this.onStatus = [() => {}, () => {}];
    /** @type {{ revision: number, tables: Promise<Tables> } | null} */
    this.known = null;
    /**
     * Requests that give a status go one after the other, so that no older one comes last.
     * @type {Promise<unknown>}
     */
    this.line = Promise.resolve();
    this.timer = 0;
    this.isOpen = true;
    this.adopt(status);
  }

  /** This is the draft, or else the published plan. */
  get plan() {
    return this.status.draft || this.status.published;
  }

  /** Says whether the plan lacks some change or mark. */
  get isStale() {
    return this.status.state !== "ready";
  }

  close() {
    this.isOpen = false;
    clearTimeout(this.timer);
  }

  /** @param {FirmStatus} status */
  adopt(status) {
    this.status = status;
    clearTimeout(this.timer);
    if (!this.isOpen) return;
    this.timer = window.setTimeout(() => this.request("GET", "").catch(() => {}), status.state === "planning" ? busyPause : idlePause);
    for (const listener of this.onStatus) listener();
  }

  /**
   * Sends a request whose answer is the firm's status.
   * @param {string} method
   * @param {string} path
   * @param {object} [body]
   */
  request(method, path, body) {
    const done = this.line.then(() => ask(method, this.path + path, body)).then((status) => {
      this.trouble = "";
      this.adopt(status);
    }, (error) => {
      if (method === "GET" || (error instanceof Refusal && [0, 401].includes(error.status))) this.trouble = error.message;
      this.adopt(this.status);
      throw error;
    });
    this.line = done.catch(() => {});
    return done;
  }

  /**
   * Says whether the change has been saved.
   * @param {Edit[]} edits
   */
  async change(...edits) {
    try {
      await this.request("POST", "/changes", { edits });
      return true;
    } catch (error) {
      this.unsaved.push({ edits, message: error.message });
      this.adopt(this.status);
      return false;
    }
  }

  /** @returns {Promise<Tables>} */
  tables(isFresh = false) {
    if (isFresh || !this.known || this.known.revision !== this.status.revision) {
      this.known = { revision: this.status.revision, tables: ask("GET", `${this.path}/tables`) };
      this.known.tables.catch(() => { this.known = null; });
    }
    return this.known.tables;
  }

  /**
   * Has the screen drawn now, and again whenever the tables have changed or more addresses have been found.
   * @param {(tables: Tables) => void} draw
   * @param {(error: Error) => void} onError
   */
  watchTables(draw, onError) {
    /** @type {Promise<Tables> | null} */
    let drawn = null;
    let looksUp = false;
    const listener = () => {
      const wanted = this.tables(looksUp);
      looksUp = false;
      if (wanted === drawn) return;
      drawn = wanted;
      wanted.then((tables) => {
        if (drawn !== wanted || this.onStatus[1] !== listener) return;
        draw(tables);
        looksUp = tables.lookups.pending > 0;
        if (looksUp) this.adopt({ ...this.status });
      }, onError);
    };
    this.onStatus[1] = listener;
    listener();
  }
}
