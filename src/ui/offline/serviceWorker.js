// Keeps the whole site, so that it works offline after one visit. The build puts `VERSION` and `FILES` before this.
/* global VERSION, FILES, self, caches, fetch, URL */
const { scope } = self.registration;
const PREFIX = `garland ${scope} `;
const CACHE = PREFIX + VERSION;
const OURS = new Set(FILES.map((file) => new URL(file, scope).href));

// A new version waits until the pages of the old one have closed, because they may still load its parts.
self.addEventListener('install', (event) =>
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll([...OURS]))),
);

self.addEventListener('activate', (event) => {
  const outdated = (names) => names.filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  event.waitUntil(
    caches
      .keys()
      .then((names) => Promise.all([self.clients.claim(), ...outdated(names).map((name) => caches.delete(name))])),
  );
});

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, '');
  const kept = (key) => caches.match(key, { cacheName: CACHE, ignoreVary: true });
  // The page comes from the network when it can, so a release shows at once. Its parts never change under their names.
  if (address === scope || address === `${scope}index.html`) event.respondWith(fetch(request).catch(() => kept(scope)));
  else if (OURS.has(address)) event.respondWith(kept(address).then((response) => response ?? fetch(request)));
});
