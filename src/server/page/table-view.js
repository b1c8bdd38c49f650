// The customers or the drivers as a table to search and edit, beside the map.
import { ask } from "./api.js";
import { fileButton, input, labelled, select } from "./controls.js";
import { linkCell } from "./links.js";
import { takeNewerList } from "./newer-list.js";
import { offerNote } from "./offers.js";
import { drawPlaces, mapNote, middleOf } from "./places.js";
import { confirmed, guarded, refill, showScreen, toast } from "./screen.js";
import { driverColumns, fieldName, fieldNames, notice, plainly } from "./wording.js";

/** @typedef {import("./firm.js").Firm} Firm */

const rowsInAPage = 60;
const mostWarnings = 3;
const folded = (/** @type {string} */ text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

class TableView {
  /**
   * @param {Firm} firm
   * @param {"customers" | "drivers"} name
   */
  constructor(firm, name) {
    this.firm = firm;
    this.name = name;
    /** @type {Tables | null} */
    this.tables = null;
    this.rowsShown = rowsInAPage;
    /** These rows come first, and stay there while the screen is shown: those that have had a remark, and new ones. */
    this.lifted = new Set();
    /** This is the key of the row whose place is being chosen. */
    this.chosen = "";
    /** @type {LatLon | null} */
    this.prospect = null;
    /** @type {Set<string>} */
    this.linked = new Set();
    this.search = input({ type: "search", placeholder: "Search", "aria-label": `Search the ${name}` }, () => this.drawRows());
    this.notices = el("div.notices", null);
    this.count = el("span.quiet.grow", null);
    this.grid = el("div.grid", { role: "region", "aria-label": `The ${name}` });
    /** @type {(field: string, column: string) => unknown} */
    this.onColumn = (field, column) => firm.change({ do: "set_meaning", column, field });
  }

  /** @param {Row} row */
  nameOf({ cells, id }) {
    const column = this.tables && this.tables[this.name].columns.find(({ field }) => field === "name");
    return String((column && cells[column.header]) || id || "this row");
  }

  /** @param {string} key */
  choose(key) {
    Object.assign(this, { chosen: key, prospect: null });
    this.drawRows();
    this.drawMap();
  }

  /**
   * @param {string} row
   * @param {LatLon} at
   */
  place(row, [lat, lon]) {
    this.choose("");
    this.firm.change({ do: "place", table: this.name, row, lat, lon });
  }

  /** @param {Column} column */
  heading(column) {
    const { header, means = "" } = column;
    const own = fieldName(column);
    /** @type {[string, string][]} */
    const options = [["", means ? "Let Rondo decide" : own], ...fieldNames.filter(([, name]) => means || name !== own)];
    if (means && !new Map(fieldNames).has(means)) options.push([means, own]);
    const meaning = this.name === "drivers" ? own === "Only a note" && el("small.quiet", null, own)
      : select({ "aria-label": `Meaning of ${header}`, "data-key": `meaning ${header}` }, options, means, (field) => this.onColumn(field, header));
    return el(own === "Only a note" ? "th" : "th.used", { scope: "col" }, el("div", null, header), meaning);
  }

  /**
   * @param {Row} row
   * @param {string} column
   * @param {number} size
   */
  cell(row, column, size) {
    let was = row.cells[column] === undefined ? "" : row.cells[column];
    const failure = this.firm.unsaved.flatMap(({ edits }) => edits).find((edit) => edit.row === row.key && edit.column === column);
    const isBad = Boolean(failure) || row.remarks.some((remark) => remark.is_error && remark.column === column);
    const box = input({ value: failure ? failure.value : was, size, "aria-label": `${column} of ${this.nameOf(row)}`, "aria-invalid": String(isBad), "data-key": `${row.key} ${column}`, "data-was": was });
    const save = async () => {
      const value = box.value.trim();
      if (box.value === box.defaultValue || !box.isConnected) return;
      box.defaultValue = box.value;
      const isSaved = await this.firm.change({ do: "set_cell", table: this.name, row: row.key, column, value, was: box.dataset.was });
      box.setAttribute("aria-invalid", String(!isSaved));
      if (isSaved) box.dataset.was = was = value;
    };
    // The cell may be built anew while it is being typed in, and then has no change of its own to tell of.
    box.onblur = () => setTimeout(save);
    box.onkeydown = ({ key }) => (key === "Enter" ? save() : undefined);
    return el("td", null, box);
  }

  /**
   * @param {Row} row
   * @param {Column[]} columns
   * @param {number[]} sizes
   */
  line(row, columns, sizes) {
    const { key, remarks, at } = row;
    const name = this.nameOf(row);
    const link = (/** @type {string} */ text, /** @type {() => unknown} */ onclick, label = text) => el("button.link", { onclick, "aria-label": label, "data-key": `${text} ${key}` }, text);
    const remove = async () => {
      const fate = this.name === "drivers" ? "Their customers go to the other drivers, and lose the rule that names this one." : "Its visits leave the plan. Its history stays.";
      if (await confirmed(`Remove ${name}?`, el("p", null, fate), "Remove")) this.firm.change({ do: "remove_row", table: this.name, row: key });
    };
    const says = remarks.map(({ text }) => text).join();
    const aside = [
      remarks.map(({ text, column, is_error: isError }) => el(isError ? "div.bad" : "div", null, column && `${column}: `, plainly(text, this.onColumn))),
      el("div.links", null, /coordinates|address/.test(says) && link("Place it on the map", () => this.choose(key)),
        at && /address/.test(says) && link("It is right", () => this.place(key, at)),
        at && Math.abs(at[1]) <= 90 && /swapped/.test(says) && link("Swap them", () => this.place(key, [at[1], at[0]]))),
    ];
    return [
      el(`tr${remarks.length > 0 ? ".remarked" : row.is_placed ? ".placed" : ""}${key === this.chosen ? ".chosen" : ""}`, null,
        el("th", { scope: "row" }, link(this.name === "drivers" ? "Home" : "Map", () => this.choose(key), `Place ${name} on the map`)),
        this.name === "drivers" && linkCell(this.firm, row.id, this.tables ? this.tables.driver_names : [], this.linked, () => this.drawRows()),
        columns.map(({ header }, index) => this.cell(row, header, sizes[index])), el("td", null, link("Remove", remove, `Remove ${name}`))),
      remarks.length > 0 && el("tr.remark.remarked", null, el("td", null), el("td", { colspan: columns.length + 2 }, el("div", null, aside))),
    ];
  }

  drawRows() {
    if (!this.tables) return;
    const { columns, rows } = this.tables[this.name];
    const words = folded(this.search.value).split(/\s+/).filter(Boolean);
    const found = rows.filter(({ cells }) => words.every((word) => folded(Object.values(cells).join(" ")).includes(word)));
    const rank = (/** @type {Row} */ { key, remarks }) => (remarks.some((remark) => remark.is_error) ? 0 : this.lifted.has(key) ? 1 : 2);
    const shown = found.sort((a, b) => rank(a) - rank(b)).slice(0, this.rowsShown);
    const sizes = columns.map(({ header }) => Math.min(30, Math.max(5, ...shown.map(({ cells }) => String(cells[header] || "").length))));
    const more = () => {
      this.rowsShown += 4 * rowsInAPage;
      this.drawRows();
    };
    const doubtful = rows.filter(({ remarks }) => remarks.length > 0).length;
    fill(this.count, [words.length > 0 && `${amount(found.length)} of `, counted(rows.length, "row"), doubtful > 0 && el("b.caution", null, ` · ${amount(doubtful)} to look at`)]);
    const { scrollLeft: left, scrollTop: top } = this.grid;
    refill(this.grid, [table("table", ["", this.name === "drivers" ? ["Phone"] : [], columns.map((column) => this.heading(column)), ""], shown.map((row) => this.line(row, columns, sizes))),
      shown.length < found.length && el("button.action", { onclick: more, "data-key": "more" }, `Show more (${amount(found.length - shown.length)} left)`)]);
    this.grid.scrollTo({ left, top });
  }

  /** @param {Row} row */
  placingNote(row) {
    const box = input({ value: (row.at || []).join(", "), placeholder: "latitude, longitude", "aria-label": "Latitude and longitude" });
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      const [lat, lon, more] = box.value.split(/[\s,;]+/).filter(Boolean).map(Number);
      if (Number.isFinite(lat) && Number.isFinite(lon) && more === undefined) this.place(row.key, [lat, lon]);
      else toast("Write a latitude and a longitude, such as 52.09, 5.11.", true);
    };
    return el("form", { onsubmit }, el("span", null, "Click the map where ", el("b", null, this.nameOf(row)), this.name === "drivers" ? " starts" : " is", ", or type it."), box,
      el("button.action", null, "Set"), el("button.action", { type: "button", onclick: () => this.choose("") }, "Cancel"));
  }

  /**
   * Gives what a click on the map does while no row is chosen, and the note that says so.
   * @param {Tables} tables
   * @returns {[((at: LatLon) => void) | undefined, Child]}
   */
  idleMap(tables) {
    if (tables.lacks_depot) {
      const setDepot = (/** @type {string} */ value) => this.firm.change({ do: "set", name: "depot", value });
      const at = (/** @type {LatLon} */ point) => setDepot((tables.is_geographic ? point : [point[1], point[0]]).map((value) => value.toFixed(5)).join(", "));
      const points = tables.customers.rows.flatMap((row) => (row.at ? [row.at] : []));
      return [at, el("span.links", null, el("b", null, "Click the map where the depot is,"), points.length > 0 && el("button.link", { onclick: () => at(middleOf(points)) }, "put it amid the customers"),
        el("button.link", { onclick: () => setDepot("none") }, "or do without one"))];
    }
    if (this.name === "drivers" || !this.firm.plan) return [undefined, null];
    const offer = (/** @type {LatLon | null} */ at) => {
      this.prospect = at;
      this.drawMap();
    };
    return [offer, this.prospect ? offerNote(this.firm, this.prospect, tables.is_geographic, () => offer(null)) : "Click the map to see which days you can promise a prospect there."];
  }

  drawMap() {
    const { tables } = this;
    if (!tables) return;
    const row = tables[this.name].rows.find(({ key }) => key === this.chosen);
    const [onPoint, note] = row ? [(/** @type {LatLon} */ at) => this.place(row.key, at), this.placingNote(row)] : this.idleMap(tables);
    const onCustomer = (/** @type {Row} */ { id }) => {
      this.search.value = id;
      this.drawRows();
    };
    drawPlaces(this.firm, tables, { chosen: this.prospect || (row && row.at), onPoint, nameOf: (one) => this.nameOf(one),
      onCustomer: this.name === "customers" && !row && !tables.lacks_depot ? onCustomer : undefined });
    mapNote(note);
  }

  /** @param {Tables} tables */
  draw(tables) {
    const old = this.tables && new Set(this.tables[this.name].rows.map(({ key }) => key));
    this.tables = tables;
    for (const { key, remarks } of tables[this.name].rows) {
      if (remarks.length > 0 || (old && !old.has(key) && this.name === "customers")) this.lifted.add(key);
    }
    const { total, pending } = tables.lookups;
    const warnings = pending > 0 ? [] : tables.warnings.map((warning) => notice("caution", warning, this.onColumn));
    const other = this.name === "customers" ? "drivers" : "customers";
    const hasErrors = (/** @type {"customers" | "drivers"} */ name) => tables[name].rows.some(({ remarks }) => remarks.some((remark) => remark.is_error));
    fill(this.notices, [
      pending > 0 && el("label.progress", null, `Looking up addresses: ${amount(total - pending)} of ${amount(total)}`, el("progress", { max: total, value: total - pending })),
      tables.errors.filter((error) => !/(cannot be read|bad cells?|problems?):$/.test(error)).map((error) => notice("error", error, this.onColumn)),
      hasErrors(this.name) && notice("error", "some cells cannot be read. Mend them below, or choose another meaning for their column"),
      hasErrors(other) && notice("error", `some cells of the ${other} cannot be read`),
      warnings.slice(0, mostWarnings), warnings.length > mostWarnings && el("details", null, el("summary", null, `${amount(warnings.length - mostWarnings)} more`), warnings.slice(mostWarnings))]);
    this.drawRows();
    this.drawMap();
  }

  /** A new driver works as the last one does. */
  async addRow() {
    const { columns, rows } = (await this.firm.tables())[this.name];
    const isShared = (/** @type {Column} */ { field }) => this.name === "drivers" && /^(days$|shift|capacity|break|max_|cost)/.test(field);
    const last = rows.length > 0 ? rows[rows.length - 1].cells : {};
    const boxes = columns.map((column) => input({ value: (isShared(column) && last[column.header]) || "" }));
    const form = el("div.fields", null, columns.map(({ header }, index) => labelled(header, boxes[index])));
    if (!await confirmed(this.name === "drivers" ? "A new driver" : "A new customer", form, "Add")) return;
    await this.firm.change({ do: "add_row", table: this.name, cells: Object.fromEntries(columns.map(({ header }, index) => [header, boxes[index].value.trim()])) });
  }

  async addColumn() {
    const header = input({ list: "headers" });
    const choices = this.name === "drivers" ? driverColumns : fieldNames.slice(1).map(([, name]) => name);
    const form = [labelled("Header", header, "Choose one, or write your own for a note."), el("datalist", { id: "headers" }, choices.map((value) => el("option", { value })))];
    if (!await confirmed("A new column", form, "Add")) return;
    const column = header.value.trim();
    const [field] = (this.name === "customers" && fieldNames.find(([, name]) => name === column)) || [];
    await this.firm.change({ do: "add_column", table: this.name, column }, ...(field ? [{ do: "set_meaning", column, field }] : []));
  }

  build() {
    return [
      el("div.toolbar", null, this.search, this.count, el("button.action", { onclick: guarded(() => this.addRow()) }, this.name === "drivers" ? "Add a driver" : "Add a customer"),
        el("button.action", { onclick: guarded(() => this.addColumn()) }, "Add a column"),
        fileButton("button.action", "Take a newer list", (file) => guarded(() => takeNewerList(this.firm, file))())),
      this.notices, this.grid,
    ];
  }
}

/**
 * @param {Firm} firm
 * @param {"customers" | "drivers"} name
 */
export function showTable(firm, name) {
  const view = new TableView(firm, name);
  showScreen("work", view.build());
  firm.watchTables((tables) => view.draw(tables), (error) => fill(view.notices, notice("error", error.message)));
  if (name !== "drivers") return;
  ask("GET", `${firm.path}/links`).then(({ drivers }) => {
    for (const driver of drivers) view.linked.add(driver);
    view.drawRows();
  }, () => {});
}
