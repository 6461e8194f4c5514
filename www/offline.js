// The service worker. It asks the network first, so a new release shows at once, and falls back on
// one whole release that it has cached.

// `cargo xtask dist` fills this in.
const release = { id: "", files: [""] };

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the site may share a host.
const prefix = `gentree ${worker.registration.scope} `;
const cacheName = prefix + release.id;

async function install() {
  const requests = ["./", ...release.files].map((file) => new Request(file, { cache: "no-cache" }));
  await (await caches.open(cacheName)).addAll(requests);
  await worker.skipWaiting();
}

async function activate() {
  const older = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {Request} request */
const answer = (request) =>
  fetch(request, { cache: "no-cache" }).catch(
    async () => (await caches.match(request, { cacheName, ignoreSearch: true, ignoreVary: true })) ?? Response.error(),
  );

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
