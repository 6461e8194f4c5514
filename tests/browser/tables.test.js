// Tables on their way into the page, and suggestions on their way out.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { button, columns, download, interactions, seriousFaults, shows, start, upload } from "./playground.js";

const site = await start();
after(site.stop);

const TABLE = "date\tos\tgpu\tpassed\n1\tmac\ton\tno\n2\tmac\toff\tyes\n3\tbsd\ton\tyes\n";

function hand({ kind, text }) {
  const data = new DataTransfer();
  if (kind === "drop") data.items.add(new File([text], "runs.tsv"));
  else data.setData("text/plain", text);
  const event = kind === "drop" ? new DragEvent(kind, { dataTransfer: data, bubbles: true }) : new ClipboardEvent(kind, { clipboardData: data, bubbles: true });
  document.body.dispatchEvent(event);
}

for (const kind of ["choose", "drop", "paste"]) {
  test(`${kind} a table, change its columns' roles, and run it`, async () => {
    const page = await site.open();
    await shows(page, "Iteration 1 of");
    await (kind === "choose" ? upload(page, { "runs.tsv": TABLE }) : page.evaluate(hand, { kind, text: TABLE }));
    await shows(page, "no column says what was covered");
    await page.getByLabel("Role of date").selectOption("ignored");
    await page.getByLabel("Role of passed").selectOption({ index: 3 });
    await button(page, "Run").click();
    await shows(page, "The table records 3 configurations");
    assert.match(await interactions(page).first().innerText(), /passed=no\s+os == mac && gpu/);

    assert.equal((await download(page, "Suggest runs")).text, "os,gpu\nbsd,off\n");
  });
}

test("a table comes with a model of its options, and flaky rows are named", async () => {
  const page = await site.open();
  await upload(page, { "model.txt": "a: 0, 1, 2\n[a] < 2;\n", "runs.csv": "a,covered\n0,x\n1,x y\n1,x\n" });
  await columns(page);
  await button(page, "Run").click();
  await shows(page, /Used 2 of 2 configurations.*Flaky, and left out: y \(hit on line 3 and missed on line 4/);
});

test("a table of 100,000 rows and 50 options is read and learned in the worker", async () => {
  const row = (n) => [...(BigInt(n) * 0x9e3779b97f4a7c15n % 2n ** 50n).toString(2).padStart(50, "0")];
  const lines = Array.from({ length: 100_000 }, (_, n) => row(n)).map((cells) => `${cells},${cells[3] & cells[7]}`);
  const page = await site.open();
  await upload(page, { "runs.csv": `${Array.from({ length: 50 }, (_, n) => `o${n}`)},@x\n${lines.join("\n")}` });
  await shows(page, "100,000 rows, 51 columns");
  await button(page, "Run").click();
  await shows(page, "1 interaction over 1 location");
  assert.equal(await interactions(page).locator("code").innerText(), "o3 && o7");
});

test("a numeric outcome takes a threshold, and a click on a rule lists its rows", async () => {
  const row = (n) => {
    const [threads, cache] = [2 ** (n % 6), Math.floor(n / 6) % 2];
    const isSlow = (threads >= 8 && cache === 1) !== (n === 9 || n === 12);
    return `${n},${threads},${cache ? "x" : ""},<b>${n % 5}</b>,${(isSlow ? 40 : 2) + n / 100}`;
  };
  const page = await site.open();
  await upload(page, { "runs.csv": `id,threads,cache,tag,seconds\n${Array.from({ length: 60 }, (_, n) => row(n)).join("\n")}` });
  await shows(page, "looks like a time");
  await page.getByLabel("Role of seconds").selectOption({ index: 3 });
  await shows(page, "needs a threshold");
  await page.getByLabel("Threshold of seconds").fill("10");
  await page.getByLabel("Threshold of seconds").blur();
  await page.getByText("needs a threshold").waitFor({ state: "detached" });
  await button(page, "Run").click();

  const rules = page.getByRole("region", { name: "Rules" });
  const rows = rules.getByRole("region", { name: "Rows" }).locator("tbody tr");
  await rules.getByRole("button", { name: /threads >= 8 && cache.*14 of 15 rows/ }).click();
  await rows.first().waitFor();
  assert.equal(await rows.count(), 15);
  assert.match(await rows.first().innerText(), /^11\s+seconds<=10 ✕\s+8\s+true\s+<b>4<\/b>/);
  await rules.getByRole("button", { name: "No rule explains 1 row" }).click();
  await rows.filter({ hasText: /^14/ }).waitFor();
  assert.equal(await rows.count(), 1);
  assert.deepEqual(await seriousFaults(page), []);
});

test("a table opens and runs under a feature model that fits no diagram", async () => {
  const each = Array.from({ length: 100 }, (_, at) => at);
  const names = ["p", "c"].flatMap((kind) => each.map((at) => `${kind}${at}`));
  const model = `${names.map((name, at) => `c ${at + 1} ${name}\n`).join("")}p cnf 200 100\n${each.map((at) => `-${at + 101} ${at + 1} 0\n`).join("")}`;
  const row = (run) => [...each.map(() => 1), ...each.map((at) => Number(at < 4 && (run >> at) % 2 === 1)), run % 2 ? "odd" : ""];
  const rows = each.slice(0, 16).map(row);
  const page = await site.open();
  await upload(page, { "model.dimacs": model, "runs.csv": [[...names, "covered"], ...rows].join("\n") });
  await shows(page, "Check each role");
  await button(page, "Run").click();
  await shows(page, "The table records 16 configurations");
  assert.match(await interactions(page).first().innerText(), /odd\s+c0/);
});

test("values that differ only in Unicode form are one", async () => {
  const page = await site.open();
  await upload(page, { "runs.csv": "mode,gpu,covered\ns\u00fbr,on,x\nsu\u0302r,off,x\nvite,on,\nvite,off,\n" });
  await shows(page, "Check each role");
  await button(page, "Run").click();
  await shows(page, "Used 4 of 4 configurations");
});
