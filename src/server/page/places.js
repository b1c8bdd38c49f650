// The map beside the first three steps: the customers and the depots, before there are routes.

/**
 * @typedef {object} Look
 * @property {Set<string>} [doubtful] The ids that get a warning's colour.
 * @property {string} [chosen]
 * @property {(id: string) => void} [onCustomer]
 * @property {(at: LatLon) => void} [onPoint] What a click on the map does.
 */

/** @type {any} */
let map = null;
/** @type {any} */
let layer = null;
/** @type {Look["onPoint"]} */
let pointWanted;
/** The map is made anew for other data, and framed anew for another step, or when many more places are known. */
let shown = { subject: {}, isGeographic: true, count: 0, width: 0 };

/**
 * @param {Site} site
 * @returns {LatLon | null}
 */
export function positionOf({ lat, lon, x, y }) {
  if (lat !== undefined && lon !== undefined) return [lat, lon];
  return x !== undefined && y !== undefined ? [y, x] : null;
}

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

/** @param {Site[]} sites */
export const positionsOf = (sites) => /** @type {LatLon[]} */ (sites.map(positionOf).filter(Boolean));

/** @param {Problem} problem */
export const isGeographic = (problem) => problem.customers.every(({ x }) => x === undefined);

/**
 * A line of text over the map.
 * @param {Child} content
 */
export function mapNote(content) {
  fill(byId("places-note"), content).hidden = !content;
}

/**
 * @param {{ problem: Problem | null }} subject
 * @param {Look} look
 */
export function drawPlaces(subject, { doubtful = new Set(), chosen, onCustomer, onPoint } = {}) {
  const { problem } = subject;
  byId("places-frame").hidden = !problem;
  if (!problem) return;
  const geographic = isGeographic(problem);
  if (subject !== shown.subject || geographic !== shown.isGeographic) {
    if (map) map.remove();
    map = newMap(byId("places"), geographic);
    map.on("click", onMapClick);
    layer = L.layerGroup().addTo(map);
    shown = { subject, isGeographic: geographic, count: 0, width: 0 };
  }
  map.invalidateSize();
  layer.clearLayers();
  const points = bulkOf(positionsOf([...problem.customers, ...problem.depots]));
  const isOutOfSight = points.length > 0 && !points.some((point) => map.getBounds().contains(point));
  const width = byId("places").clientWidth;
  if (points.length > 1.2 * shown.count || (points.length > 0 && width !== shown.width) || (isOutOfSight && !onPoint)) {
    map.fitBounds(points, { padding: [36, 36], maxZoom: 15, animate: false });
    Object.assign(shown, { count: points.length, width });
  }
  for (const customer of problem.customers) {
    const [id, at] = [String(customer.id), positionOf(customer)];
    if (!at) continue;
    const style = { radius: doubtful.has(id) ? 7 : points.length > 1500 ? 3 : 5, fillColor: doubtful.has(id) ? "#e08a00" : "#1f6fd0" };
    const marker = L.circleMarker(at, { ...style, color: "#fff", weight: 1, fillOpacity: 0.9, bubblingMouseEvents: Boolean(onPoint) });
    marker.bindTooltip(() => el("span", null, customer.name || id)).addTo(layer);
    if (onCustomer && !onPoint) marker.on("click", () => onCustomer(id));
    if (id !== chosen) continue;
    L.circleMarker(at, { radius: 15, color: "#1c2733", weight: 3, fill: false, interactive: false }).addTo(layer);
    if (!map.getBounds().contains(at) && L.latLngBounds(points).contains(at)) map.panTo(at, { animate: false });
  }
  for (const depot of problem.depots) {
    const at = positionOf(depot);
    if (at) pin(at, el("span.pin.depot", null, "D")).bindTooltip(el("span", null, depot.name || depot.id)).addTo(layer);
  }
  byId("places").classList.toggle("picking", Boolean(onPoint));
  pointWanted = onPoint;
}

/** @param {{ latlng: any }} event */
function onMapClick({ latlng }) {
  const { lat, lng } = shown.isGeographic ? latlng.wrap() : latlng;
  if (pointWanted) pointWanted([lat, lng]);
}
