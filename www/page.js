import init, { show_page } from "./gentree.js";

/**
 * Only `gentree.html` has this, which holds the module gzipped.
 * @type {HTMLLinkElement | null}
 */
const held = document.querySelector('link[data-file="gentree_bg.wasm"]');
const unpacked = held && (await fetch(held.href)).body?.pipeThrough(new DecompressionStream("gzip"));

await init(unpacked ? { module_or_path: new Response(unpacked).arrayBuffer() } : undefined);
show_page();

// Only a secure page has service workers. Without one, all is the same but that it needs the network.
if (!held) navigator.serviceWorker?.register("offline.js").catch((cause) => console.warn("Not available offline:", cause));
