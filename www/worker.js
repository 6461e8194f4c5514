import init, { answer } from "./gentree.js";

/** @type {Promise<unknown> | undefined} */
let ready;

// The first message may be the module that the page has compiled.
onmessage = ({ data }) => {
  const module = data instanceof WebAssembly.Module ? data : undefined;
  ready ??= init(module && { module_or_path: module });
  // `reportError` raises the worker's `error` event, which a rejected promise would not.
  ready.then(() => module ?? postMessage(answer(data))).catch(reportError);
};
