// The map beside the tables: the customers, the depots and the homes.

/**
 * @typedef {object} Look
 * @property {LatLon | null} [chosen]
 * @property {(row: Row) => string} nameOf
 * @property {(row: Row) => void} [onCustomer]
 * @property {(at: LatLon) => void} [onPoint] What a click on the map does.
 */

/** @type {any} */
let map = null;
/** @type {any} */
let layer = null;
/** @type {Look["onPoint"]} */
let pointWanted;
/** The map is made anew for another firm, and framed anew when many more places are known. */
let shown = { subject: {}, isGeographic: true, count: 0, width: 0 };

/**
 * Without the few that lie far from the rest, since one wrong coordinate would shrink all the others to a dot.
 * @param {LatLon[]} points
 */
function bulkOf(points) {
  if (points.length < 5) return points;
  const [lat, lon] = middleOf(points);
  const apart = (/** @type {LatLon} */ point) => Math.hypot(point[0] - lat, point[1] - lon);
  const usual = points.map(apart).sort((a, b) => a - b)[Math.floor(0.75 * points.length)];
  return points.filter((point) => apart(point) <= 10 * usual || usual === 0);
}

/**
 * @param {LatLon[]} points There is at least one.
 * @returns {LatLon}
 */
export function middleOf(points) {
  const median = (/** @type {number} */ axis) => points.map((point) => point[axis]).sort((a, b) => a - b)[points.length >> 1];
  return [median(0), median(1)];
}

/**
 * A line of text over the map.
 * @param {Child} content
 */
export function mapNote(content) {
  fill(byId("places-note"), content).hidden = !content;
}

/**
 * @param {object} subject
 * @param {Tables} tables
 * @param {Look} look
 */
export function drawPlaces(subject, { customers, depots, is_geographic: geographic }, { chosen, nameOf, onCustomer, onPoint }) {
  if (subject !== shown.subject || geographic !== shown.isGeographic) {
    if (map) map.remove();
    map = newMap(byId("places"), geographic);
    map.on("click", onMapClick);
    layer = L.layerGroup().addTo(map);
    shown = { subject, isGeographic: geographic, count: 0, width: 0 };
  }
  map.invalidateSize();
  layer.clearLayers();
  const points = bulkOf([...customers.rows, ...depots].flatMap(({ at }) => (at ? [at] : [])));
  const isOutOfSight = points.length > 0 && !points.some((point) => map.getBounds().contains(point));
  const width = byId("places").clientWidth;
  if (points.length > 1.2 * shown.count || (points.length > 0 && width !== shown.width) || (isOutOfSight && !onPoint)) {
    map.fitBounds(points, { padding: [36, 36], maxZoom: 15, animate: false });
    Object.assign(shown, { count: points.length, width });
  }
  for (const row of customers.rows.filter(({ at }) => at)) {
    const isDoubtful = row.remarks.length > 0;
    const style = { radius: isDoubtful ? 7 : points.length > 1500 ? 3 : 5, fillColor: isDoubtful ? "#e08a00" : "#1f6fd0" };
    const marker = L.circleMarker(row.at, { ...style, color: "#fff", weight: 1, fillOpacity: 0.9, bubblingMouseEvents: !onCustomer });
    marker.bindTooltip(() => el("span", null, nameOf(row))).addTo(layer);
    if (onCustomer) marker.on("click", () => onCustomer(row));
  }
  for (const { id, at } of depots) {
    if (at) pin(at, el("span.pin.depot", null, id.endsWith(" home") ? "H" : "D")).bindTooltip(el("span", null, id)).addTo(layer);
  }
  if (chosen) L.circleMarker(chosen, { radius: 15, color: "#1c2733", weight: 3, fill: false, interactive: false }).addTo(layer);
  if (chosen && !map.getBounds().contains(chosen) && points.length > 0 && L.latLngBounds(points).contains(chosen)) map.panTo(chosen, { animate: false });
  byId("places").classList.toggle("picking", Boolean(onPoint));
  pointWanted = onPoint;
}

/** @param {{ latlng: any }} event */
function onMapClick({ latlng }) {
  const { lat, lng } = shown.isGeographic ? latlng.wrap() : latlng;
  if (pointWanted) pointWanted([lat, lng]);
}
