import init, { show_page } from "./gentree.js";

await init();
show_page();
