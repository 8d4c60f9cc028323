/**
 * Keeps one whole release of the app in a cache, and serves it with the security headers. A new
 * release installs beside the old one and waits until a page asks for it or every tab has closed.
 */
import { SECURITY_HEADERS } from '../../src/launcher/security-headers.ts';

declare const self: ServiceWorkerGlobalScope & { __WB_MANIFEST: { url: string; revision: string | null }[] };

const FILES = self.__WB_MANIFEST;
const { scope } = self.registration;
const CACHE_PREFIX = `windhover ${scope} `;

const cacheName = crypto.subtle
  .digest('SHA-256', new TextEncoder().encode(JSON.stringify(FILES)))
  .then((digest) => CACHE_PREFIX + new Uint32Array(digest, 0, 2).join('-'));

async function install(): Promise<void> {
  const cache = await caches.open(await cacheName);
  // A file without a revision has a hash in its name, so the browser's copy of it is right.
  const requests = new Map(FILES.map(({ url, revision }) => [url, revision ? 'reload' : 'default'] as const));
  await cache.addAll(Array.from(requests, ([url, mode]) => new Request(url, { cache: mode })));
}

/** Another tab may still run an earlier release, and load parts of it on demand. */
async function dropUnusedReleases(): Promise<void> {
  const tabs = await self.clients.matchAll({ type: 'window' });
  const [current, names] = await Promise.all([cacheName, caches.keys()]);
  if (tabs.length > 1 || self.registration.installing || self.registration.waiting) return;
  for (const name of names) {
    if (name.startsWith(CACHE_PREFIX) && name !== current) await caches.delete(name);
  }
}

async function respond(request: Request): Promise<Response> {
  const { origin, pathname } = new URL(request.url);
  if (origin !== self.location.origin) return Response.error();
  const url = origin + pathname === scope ? `${scope}index.html` : origin + pathname;
  const response =
    (await caches.match(url, { cacheName: await cacheName, ignoreVary: true })) ??
    (await caches.match(url, { ignoreVary: true })) ??
    (await fetch(request));
  if (!response.ok) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(SECURITY_HEADERS)) headers.set(name, value);
  return new Response(response.body, { status: response.status, headers });
}

self.addEventListener('install', (event) => event.waitUntil(install()));
self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
self.addEventListener('fetch', (event) => event.respondWith(respond(event.request)));
self.addEventListener('message', (event) => {
  if (event.data === 'activate') event.waitUntil(self.skipWaiting());
  if (event.data === 'started') event.waitUntil(dropUnusedReleases());
});
