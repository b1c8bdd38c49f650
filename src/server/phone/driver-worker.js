// Keeps the driver's page on the phone, so that it opens without signal.

const files = ["driver.html", "driver.css", "driver.js", "outbox.js", "dates.js", "icon.svg"].map((name) => new URL(name, location.href).href);
/** With a weak signal, the kept copy is shown after so many milliseconds. */
const patience = 3000;

/** @param {string} address */
async function freshOrKept(address) {
  const cache = await caches.open("driver");
  const fresh = fetch(address).then(async (response) => {
    if (!response.ok) throw new Error(response.statusText);
    await cache.put(address, response.clone());
    return response;
  });
  const kept = await cache.match(address);
  return kept ? Promise.race([fresh.catch(() => kept), new Promise((resolve) => setTimeout(resolve, patience, kept))]) : fresh;
}

self.addEventListener("install", (/** @type {any} */ event) => event.waitUntil(Promise.all(files.map(freshOrKept))));
self.addEventListener("fetch", (/** @type {any} */ event) => {
  const [address] = event.request.url.split("#");
  if (files.includes(address)) event.respondWith(freshOrKept(address));
});
