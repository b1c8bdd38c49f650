// Fits each driver sheet on one printed page.
/* exported fitToPaper */

/** In CSS pixels. Within its margins, Letter paper has a little more than this, and A4 has more still. */
const paperHeight = 940;
/** The ways to set a sheet, from the most legible down. A dense one has a stop's details on the line of its name. */
const paperStyles = [
  { isDense: false, shrink: 1 }, { isDense: false, shrink: 0.9 }, { isDense: false, shrink: 0.8 },
  { isDense: true, shrink: 0.8 }, { isDense: true, shrink: 0.7 }, { isDense: true, shrink: 0.6 },
];
/** A day that fits on one page in no way takes several, and need not be set so small. */
const styleForSeveralPages = { isDense: true, shrink: 0.8 };

/**
 * @param {HTMLElement[]} sheets
 * @param {{ isDense: boolean, shrink: number }} style
 */
function setSheets(sheets, { isDense, shrink }) {
  for (const sheet of sheets) {
    sheet.className = isDense ? "sheet paper dense" : "sheet paper";
    sheet.style.setProperty("--shrink", String(shrink));
  }
}

/**
 * All sheets are set before any is measured, so that the browser lays the page out only once for each style.
 * @param {HTMLElement[]} sheets
 */
function fitToPaper(sheets) {
  let tooLong = sheets;
  for (const style of paperStyles) {
    setSheets(tooLong, style);
    tooLong = tooLong.filter(({ offsetHeight }) => offsetHeight > paperHeight);
  }
  setSheets(tooLong, styleForSeveralPages);
}
