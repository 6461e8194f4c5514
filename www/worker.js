import init, { answer } from "./gentree.js";

const ready = init();

// `reportError` raises the worker's `error` event, which a rejected promise would not.
onmessage = ({ data }) => ready.then(() => postMessage(answer(data))).catch(reportError);
