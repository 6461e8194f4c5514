// Installs the package that `cargo xtask npm` made, outside the checkout, and uses it as users would.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromiumPath } from "../browser/chromium.js";
import { built, root, start } from "../browser/playground.js";

const folder = mkdtempSync(join(tmpdir(), "gentree-"));
const inside = (program, ...words) => execFileSync(program, words, { cwd: folder, encoding: "utf8" });
const write = (name, text) => writeFileSync(join(folder, name), text);
const archive = readdirSync(join(root, "target/npm")).find((name) => name.endsWith(".tgz"));
write("package.json", '{"type": "module"}');
inside("npm", "install", "--offline", "--no-audit", "--no-fund", join(root, "target/npm", archive));
write("installed.js", 'export * from "gentree-core";');
const { learn } = await import(pathToFileURL(join(folder, "installed.js")));
after(() => rmSync(folder, { recursive: true }));

const options = { a: [false, true], b: [0, 1, 2], c: [0, 1, 2], d: [0, 1, 2], e: [0, 1, 2], f: [0, 1, 2], mode: ["x", "y"] };
const run = ({ a, b, mode }) => ["start", ...((a && b === 2) || mode === "y" ? ["deep"] : [])];
const example = readFileSync(join(folder, "node_modules/gentree-core/README.md"), "utf8").match(/```js\n(.*?)```/s)[1];
const promised = example.match(/\/\/ (.*)/)[1];
write("example.js", example);

test("the example of its README prints what it says, in Node", () => {
  assert.equal(inside("node", "example.js").trim(), promised);
});

test("the example of its README prints what it says, in Chromium", { skip: !chromiumPath && "Chromium is missing" }, async () => {
  const site = await start();
  try {
    const page = await site.open("icon.svg", { serviceWorkers: "block" });
    await page.route("**/use/**", (route) => route.fulfill({ path: join(folder, route.request().url().split("/use/")[1]) }));
    write("page.html", '<script type="importmap">{"imports": {"gentree-core": "./node_modules/gentree-core/index.js"}}</script><script type="module" src="example.js"></script>');
    const [printed] = await Promise.all([page.waitForEvent("console", (message) => message.type() === "log"), page.goto(`${site.url}use/page.html`)]);
    assert.equal(printed.text(), promised);
  } finally {
    await site.stop();
  }
});

test("it gives the command's report, however many runs are under way at once", async () => {
  write("same.toy", "option a in bool; option b, c, d, e, f in 0..3; option mode in {x, y}; require a || b != 0; hit start; if a && b == 2 || mode == y { hit deep; }");
  const expected = JSON.parse(inside(built("debug/gentree"), "run", "same.toy", "--seed", "7", "--format", "json"));
  const settings = { seed: 7, constraints: ["a || b != 0"] };
  assert.deepEqual(await learn(options, run, settings), expected);
  let [busy, busiest] = [0, 0];
  const slow = async (configuration) => {
    busiest = Math.max(busiest, ++busy);
    await new Promise((resolve) => setTimeout(resolve, configuration.c));
    busy--;
    return new Set(run(configuration));
  };
  assert.deepEqual(await learn(options, slow, { ...settings, concurrency: 3 }), expected);
  assert.equal(busiest, 3);
});

test("a signal stops it with the results so far, and null is an unknown outcome", async () => {
  const stopper = new AbortController();
  let calls = 0;
  const stopping = (configuration) => (++calls === 10 ? (stopper.abort(), null) : run(configuration));
  const report = await learn(options, stopping, { signal: stopper.signal });
  assert.deepEqual([report.stop, report.configurations, report.unknown], ["interrupted", 10, 1]);
});

test("bad input is refused with its cause", async () => {
  await assert.rejects(learn({ a: "xy" }, run), /option `a` needs an array/);
  await assert.rejects(learn({ a: [1, "1"] }, run), /option `a` has the value `1` twice/);
  await assert.rejects(learn(options, () => "start"), /neither a list of location names nor null/);
  await assert.rejects(learn(options, run, { sead: 1 }), /unknown field `sead`/);
  await assert.rejects(learn(options, run, { ranking: "suport" }), /did you mean `support`/);
  await assert.rejects(learn(options, run, { constraints: ["a", "mode == z"] }), /constraints, line 2: .*`z`/);
  await assert.rejects(learn(options, () => Promise.reject(new Error("mine"))), /mine/);
});

test("its types know each option's values", () => {
  const check = (value) => {
    write("typed.ts", `import { learn } from "gentree-core";
      export const formula: string = (await learn({ mode: ["x", "y"] }, ({ mode }) => (mode === "${value}" ? ["l"] : []))).interactions[0].formula;`);
    const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "typed.ts"];
    return spawnSync(join(root, "node_modules/.bin/tsc"), flags, { cwd: folder, encoding: "utf8" }).stdout;
  };
  assert.equal(check("x"), "");
  assert.match(check("z"), /no overlap/);
});
