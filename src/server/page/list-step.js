// Step 1: how each column was read, the warnings beside their rows, and the customers on a map.
import { fileButton, input, select } from "./controls.js";
import { drawPlaces, isGeographic, mapNote, positionOf } from "./places.js";
import { go, guarded, refill, showScreen, toast } from "./screen.js";
import { fieldName, fieldNames, notice, plainly } from "./wording.js";

/** @typedef {import("./draft.js").Draft} Draft */

const rowsInAPage = 100;
const mostWarnings = 5;

/**
 * The ways from the first two steps to the others.
 * @param {Draft} draft
 */
export function draftWays({ after }) {
  const ways = { list: () => go({ step: "list" }), form: () => go({ step: "form" }) };
  return after ? { ...ways, plan: () => go({ plan: after }), update: () => go({ plan: after, step: "update" }) } : ways;
}

/**
 * The warnings that stand beside no row.
 * @param {Preview} preview
 */
export function generalWarnings({ rows, warnings }) {
  const beside = new Set(rows.flatMap(({ remarks }) => remarks));
  return warnings.filter((warning) => !beside.has(warning) && !warning.endsWith("have not been looked up"));
}

/** @param {Draft} draft */
export function lookupBar(draft) {
  const total = draft.preview ? draft.preview.addresses.length : 0;
  const done = total - draft.pending();
  return done < total && el("label.progress", null, `Looking up addresses: ${amount(done)} of ${amount(total)}`, el("progress", { max: total, value: done }));
}

/**
 * A file that is no list is shown as one, with a row for each customer.
 * @param {Problem | null} problem
 * @returns {Row[]}
 */
const rowsOf = (problem) => (problem ? problem.customers : []).map((site, index) =>
  ({ number: index + 1, id: String(site.id), remarks: [], cells: [String(site.id), site.name || "", (positionOf(site) || []).join(", ")] }));

class ListStep {
  /** @param {Draft} draft */
  constructor(draft) {
    this.draft = draft;
    this.rowsShown = rowsInAPage;
    /** The id of the customer whose place is being corrected. */
    this.chosen = "";
    /** @type {Map<string, Site>} */
    this.sites = new Map();
    /** @type {Map<string, Preview["addresses"][0]>} */
    this.addresses = new Map();
    this.placed = draft.placed();
    /** @type {(field: string, header: string) => void} */
    this.onColumn = (field, header) => this.change(() => draft.setColumn(field, header));
  }

  /** @param {() => void} edit */
  change(edit) {
    edit();
    this.draft.read().catch((error) => toast(error.message, true));
  }

  /** @param {string} id */
  choose(id) {
    this.chosen = id;
    this.draw();
    const box = byId("places-note").querySelector("input");
    if (box) box.focus({ preventScroll: true });
    if (box) byId("places-frame").scrollIntoView({ block: "nearest" });
  }

  /**
   * @param {string} id
   * @param {LatLon | null} at
   */
  place(id, at) {
    this.chosen = "";
    this.change(() => this.draft.place(id, at));
  }

  /**
   * What is wrong with a row, without the row's own number.
   * @param {Row} row
   */
  remarksOn({ id, remarks }) {
    const [site, address] = [this.sites.get(id), this.addresses.get(id)];
    if (address && address.outcome === "pending") return [];
    if (address && address.detail) return [`the address “${address.text}” ${address.detail}`];
    const own = remarks.filter((remark) => !/have missing coordinates/.test(remark)).map((remark) => remark
      .replace(/^(sheet ".*?", )?(row|feature) \d+(, |: )/, "").replace(/^\d+ customer\(s\) (.*?): ".*/, "it is among those that $1"));
    const isLost = site && "unlocated" in site && !positionOf(site) && own.length === 0;
    return isLost ? ["it has no coordinates, and is left out until it has a place"] : own;
  }

  /**
   * @param {Column} column
   * @param {number} index
   */
  heading(column, index) {
    const chosen = this.draft.chosenField(column.header);
    /** @type {[string, string][]} */
    const options = [["", chosen ? "Let Rondo decide" : fieldName(column)], ...fieldNames.filter(([, name]) => chosen || name !== fieldName(column))];
    if (chosen && !new Map(fieldNames).has(chosen)) options.push([chosen, fieldName(column)]);
    const isUsed = fieldName(column) !== fieldName({ field: "meta" });
    return el(isUsed ? "th.used" : "th", { scope: "col" }, el("div", null, column.header || "(no header)"), column.header &&
      select({ "aria-label": `Meaning of ${column.header}`, "data-key": `column ${index}` }, options, chosen, (field) => this.onColumn(field, column.header)));
  }

  /**
   * @param {Row} row
   * @param {string[]} remarks
   * @param {number} width
   */
  line({ number, cells, id }, remarks, width) {
    const site = this.sites.get(id);
    const { problem } = this.draft;
    const canPlace = site && problem && isGeographic(problem);
    const at = site && positionOf(site);
    const address = this.addresses.get(id);
    const button = (/** @type {string} */ text, /** @type {() => void} */ onclick) => el("button.link", { onclick, "data-key": `${text} ${number}` }, text);
    const isPlaced = Boolean(id) && this.placed.has(id);
    const aside = [
      remarks.map((remark) => el("div", null, plainly(remark, this.onColumn))),
      isPlaced && el("div", null, "Placed by hand. ", button("Undo", () => this.place(id, null))),
      canPlace && remarks.length > 0 && el("div.links", null, button("Place it on the map", () => this.choose(id)),
        at && address && button("It is right", () => this.place(id, at)),
        at && Math.abs(at[1]) <= 90 && /swapped/.test(remarks.join()) && button("Swap them", () => this.place(id, [at[1], at[0]]))),
    ];
    const kind = remarks.length > 0 ? ".remarked" : isPlaced ? ".placed" : "";
    return [
      el(`tr${kind}${id && id === this.chosen ? ".chosen" : ""}`, null,
        el("th", { scope: "row" }, canPlace ? el("button.link", { onclick: () => this.choose(id), title: "Show or move it on the map", tabindex: "-1" }, number) : number),
        Array.from({ length: width }, (_, column) => el("td", null, cells[column]))),
      kind && el(`tr.remark${kind}`, null, el("td", null), el("td", { colspan: width }, el("div", null, aside))),
    ];
  }

  /** @param {string} id */
  placeNote(id) {
    const site = this.sites.get(id);
    if (!site) return null;
    const box = input({ value: (positionOf(site) || []).join(", "), placeholder: "latitude, longitude", "aria-label": "Latitude and longitude" });
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      const [lat, lon, more] = box.value.split(/[\s,;]+/).filter(Boolean).map(Number);
      if (Math.abs(lat) <= 90 && Math.abs(lon) <= 180 && more === undefined) this.place(id, [lat, lon]);
      else toast("Write a latitude and a longitude, such as 52.09, 5.11.", true);
    };
    const onkeydown = (/** @type {KeyboardEvent} */ { key }) => key === "Escape" ? this.choose("") : undefined;
    return el("form", { onsubmit, onkeydown }, el("span", null, "Click the map where ", el("b", null, site.name || id), " is, or type it."), box,
      el("button.action", null, "Set"), el("button.action", { type: "button", onclick: () => this.choose("") }, "Cancel"));
  }

  /**
   * The rows with remarks come first.
   * @param {Preview} preview
   */
  list(preview) {
    const isList = preview.columns.length > 0;
    const rows = (isList ? preview.rows : rowsOf(preview.problem)).map((row) => ({ row, remarks: this.remarksOn(row) }));
    const rank = (/** @type {typeof rows[0]} */ { row, remarks }) => (remarks.length > 0 ? 0 : row.id && this.placed.has(row.id) ? 1 : 2);
    rows.sort((a, b) => rank(a) - rank(b));
    const headings = isList ? preview.columns.map((column, index) => this.heading(column, index)) : ["ID", "Name", "Place"];
    const left = rows.length - this.rowsShown;
    const more = () => {
      this.rowsShown += 4 * rowsInAPage;
      this.draw();
    };
    const grid = rows.length > 0 && el("div.grid", { tabindex: "0", role: "region", "aria-label": "The rows of the list", "data-key": "grid" },
      table("table", ["Row", headings], rows.slice(0, this.rowsShown).map(({ row, remarks }) => this.line(row, remarks, headings.length))),
      left > 0 && el("button.action", { onclick: more, "data-key": "more" }, `Show more (${amount(left)} left)`),
      left <= 0 && rows.length < preview.row_count && el("p.quiet", null, `The other ${amount(preview.row_count - rows.length)} rows are read, but not shown.`));
    return { grid, doubtful: new Set(rows.filter(({ remarks }) => remarks.length > 0).map(({ row }) => row.id || `row ${row.number}`)) };
  }

  draw() {
    const { draft } = this;
    const { preview } = draft;
    const body = byId("pane-body");
    const replace = (/** @type {File} */ file) => guarded(() => draft.replaceFile(file).then(() => draft.read()))();
    refill(byId("pane-foot"), [fileButton("button.action", "Another file", replace),
      el("button.action.primary", { onclick: () => go({ step: "form" }), disabled: !preview, "data-key": "next" }, "Next: fleet and period")]);
    if (!preview) {
      fill(body, [el("h1", null, draft.file.name), el("label.progress", null, "Reading the file", el("progress", null))]);
      drawPlaces(draft);
      return;
    }
    this.sites = new Map((preview.problem ? preview.problem.customers : []).map((site) => [String(site.id), site]));
    this.addresses = new Map(preview.addresses.map((address) => [address.id, address]));
    this.placed = draft.placed();
    const { grid, doubtful } = this.list(preview);
    const isBesideRows = Boolean(preview.error) && preview.rows.some(({ remarks }) => remarks.length > 0);
    const warnings = draft.pending() > 0 ? [] : generalWarnings(preview);
    const old = body.querySelector(".grid");
    const scroll = old ? { left: old.scrollLeft, top: old.scrollTop } : {};
    refill(body, [
      el("h1", null, draft.file.name),
      el("p.lead", null, preview.problem && `${counted(this.sites.size, "customer")}. `,
        doubtful.size > 0 && el("b.caution", null, `${counted(doubtful.size, "row")} to look at. `),
        preview.columns.length > 0 && "Check what each column means, and correct it under its header."),
      lookupBar(draft),
      el("div.notices", null,
        preview.error && notice("error", isBesideRows ? "some rows cannot be read. Choose another meaning for their column, or mend the file and give it again" : preview.error, this.onColumn),
        warnings.slice(0, mostWarnings).map((warning) => notice("caution", warning, this.onColumn)),
        warnings.length > mostWarnings && el("details", null, el("summary", null, `${amount(warnings.length - mostWarnings)} more`),
          warnings.slice(mostWarnings).map((warning) => notice("caution", warning, this.onColumn)))),
      grid,
    ]);
    if (grid) grid.scrollTo(scroll);
    const note = this.placeNote(this.chosen);
    const canPlace = draft.problem && isGeographic(draft.problem);
    drawPlaces(draft, { doubtful, chosen: this.chosen, onCustomer: canPlace ? (id) => this.choose(id) : undefined, onPoint: note ? (at) => this.place(this.chosen, at) : undefined });
    mapNote(note);
  }
}

/** @param {Draft} draft */
export async function showList(draft) {
  const step = new ListStep(draft);
  draft.onRead = () => step.draw();
  showScreen("work", "list", draftWays(draft));
  fill(byId("pane-body"), []);
  step.draw();
  await draft.read();
}
