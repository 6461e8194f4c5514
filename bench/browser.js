// Times the page in Chromium, and prints Markdown tables as docs/benchmarks.md has them.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { built, shared, start } from "../tests/browser/playground.js";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const paths = (name) => ["otter", "dom"].map((extension) => shared(`benchmarks/${name}.${extension}`));

async function timeInWorker({ files, seed }) {
  const worker = new Worker("worker.js", { type: "module" });
  const ask = (request) =>
    new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage(request);
    });
  await ask({ Check: "" });
  const started = performance.now();
  let reply = await ask({ Start: { files, settings: { strategy: "sweep", seed } } });
  while (reply.Progress) reply = await ask("Continue");
  worker.terminate();
  if (!reply.Finished) throw new Error(reply.Failed.message);
  return performance.now() - started;
}

async function compareWithNative(site) {
  console.log("\n## In Chromium\n\n| program | native, ms | Chromium, ms | ratio |\n|---|--:|--:|--:|");
  const page = await site.open();
  for (const name of ["sort", "ls", "ack", "bibtex2html", "ngircd"]) {
    const files = paths(name).map((path) => ({ name: path, bytes: new Uint8Array(readFileSync(path)) }));
    const [native, browser] = [[], []];
    for (const seed of [1, 2, 3]) {
      const started = performance.now();
      execFileSync(built("release/gentree"), ["run", files[0].name, "--seed", String(seed)], { stdio: "ignore" });
      native.push(performance.now() - started);
      browser.push(await page.evaluate(timeInWorker, { files, seed }));
    }
    const [a, b] = [median(native), median(browser)];
    console.log(`| ${name} | ${a.toFixed(0)} | ${b.toFixed(0)} | ${(b / a).toFixed(1)} |`);
  }
}

const site = await start();
try {
  if (existsSync(paths("ls")[0])) await compareWithNative(site);
  else console.log("Skipping the authors' programs in Chromium: ../shared is missing.");
} finally {
  await site.stop();
}
