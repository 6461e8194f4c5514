import init, { show_page } from "./gentree.js";

await init();
show_page();

// Only a secure page has service workers. Without one, all is the same but that it needs the network.
navigator.serviceWorker?.register("offline.js").catch((cause) => console.warn("Not available offline:", cause));
