// Keeps the whole site, so that it works offline after one visit. The build puts `VERSION` and `FILES` before this.
// A page loads its parts on demand, perhaps long after the server has replaced them. So each version of the site has a
// cache of its own, which stays for as long as any page may need it.
/* global VERSION, FILES, self, caches, fetch, URL */
const { scope } = self.registration;
const PREFIX = `garland ${scope} `;
const CACHE = PREFIX + VERSION;
const OURS = new Set(FILES.map((file) => new URL(file, scope).href));

async function install() {
  const cache = await caches.open(CACHE);
  await cache.addAll([...OURS]);
  // It serves the pages of earlier versions too, so it need not wait for them to close.
  await self.skipWaiting();
}

async function dropEarlierVersionsIfUnused() {
  const pages = await self.clients.matchAll({ includeUncontrolled: true });
  if (pages.some(({ url }) => url.startsWith(scope))) return;
  // Caches are listed oldest first. One after ours belongs to a version that is being installed.
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  const earlier = names.filter((_, k) => k < names.indexOf(CACHE));
  await Promise.all(earlier.map((name) => caches.delete(name)));
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, '');
  const kept = (key, cacheName) => caches.match(key, { cacheName, ignoreVary: true });
  const orFetched = (response) => response ?? fetch(request);
  if (address === scope || address === `${scope}index.html`) {
    // The page comes from the network when it can, so a release shows at once.
    event.respondWith(fetch(request).catch(() => kept(scope, CACHE)));
    event.waitUntil(dropEarlierVersionsIfUnused());
  } else if (address.startsWith(`${scope}assets/`)) {
    // A part never changes under its name, so any version's cache will do.
    event.respondWith(kept(address).then(orFetched));
  } else if (OURS.has(address)) {
    event.respondWith(kept(address, CACHE).then(orFetched));
  }
});
