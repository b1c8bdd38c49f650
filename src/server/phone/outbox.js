// A driver's days and marks, kept on the phone and exchanged with the server whenever there is signal.

/**
 * @typedef {object} Kept
 * @property {{ firm: string, driver: string, today: string, calendar: string, days: LoggedDay[] } | null} plan
 * @property {number} fetched This is when the plan came.
 * @property {Mark[]} waiting These have not been confirmed yet. The server takes one that is sent twice once.
 * @property {(Mark & { name: string, why: string })[]} refused
 */

const patience = 15000;

export class Outbox {
  /** @param {string} key */
  constructor(key) {
    this.key = key;
    /** @type {"online" | "offline" | "revoked"} */
    this.signal = "online";
    /** @type {Promise<void>} */
    this.line = Promise.resolve();
  }

  /**
   * It is read anew each time, since the page may be open twice.
   * @returns {Kept}
   */
  get kept() {
    return JSON.parse(localStorage.getItem(`rondo-driver ${this.key}`) || "null") || { plan: null, fetched: 0, waiting: [], refused: [] };
  }

  /** @param {Partial<Kept>} changes */
  keep(changes) {
    localStorage.setItem(`rondo-driver ${this.key}`, JSON.stringify({ ...this.kept, ...changes }));
  }

  /** @param {Omit<Mark, "id">} mark */
  add(mark) {
    this.keep({ waiting: [...this.kept.waiting, { ...mark, id: crypto.getRandomValues(new Uint32Array(4)).join("-") }] });
  }

  /**
   * @param {string} path
   * @param {object} [body]
   */
  async ask(path, body) {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), patience);
    const headers = { Authorization: `Bearer ${this.key.replace(/\W/g, "")}` };
    const response = await fetch(`v1/${path}`, { method: body ? "POST" : "GET", headers, body: JSON.stringify(body), signal: controller.signal });
    if (!response.ok) throw new Error(String(response.status));
    return response.json();
  }

  async exchangeNow() {
    const { waiting: marks, plan: old } = this.kept;
    const { refused } = marks.length > 0 ? await this.ask("driver/marks", { marks }) : { refused: {} };
    const fresh = await this.ask("driver");
    const nameOf = (/** @type {string} */ id) => ((old ? old.days : []).flatMap(({ stops }) => stops).find((stop) => stop.id === id) || { name: id }).name;
    const sent = new Set(marks.map(({ id }) => id));
    this.keep({ plan: fresh, fetched: Date.now(), waiting: this.kept.waiting.filter(({ id }) => !sent.has(id)),
      refused: [...this.kept.refused, ...marks.filter(({ id }) => refused[id]).map((mark) => ({ ...mark, name: nameOf(mark.customer), why: refused[mark.id] }))] });
  }

  /** Sends the marks that wait, and fetches the days. A link that has been revoked takes the days off the phone. */
  exchange() {
    this.line = this.line.then(() => this.exchangeNow()).then(() => { this.signal = "online"; }, (error) => {
      this.signal = ["401", "403"].includes(error.message) ? "revoked" : "offline";
      if (this.signal === "revoked") this.keep({ plan: null });
    });
    return this.line;
  }
}
