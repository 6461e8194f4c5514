// The page's main job: run a subject, and step through what GenTree did.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { button, columns, interactions, root, runProgram, shared, shows, skipWithout, start, upload } from "./playground.js";

const site = await start();
after(site.stop);

test("the fixed address opens the paper's example at its end", async () => {
  const page = await site.open("#example=paper&seed=1&step=end");
  await shows(page, "9 interactions over 9 locations");
  assert.equal(await interactions(page).count(), 9);
  const sixth = interactions(page).filter({ has: button(page, "L6") }).locator("code");
  assert.equal(await sixth.innerText(), "(!s || e != 2)");
  await shows(page, /Predicted \d+ of the last \d+ fresh runs in full/);
  await button(page, "Whole formulas").click();
  assert.equal(await sixth.innerText(), "(!s || e != 2) && (!u || !v)");
  await shows(page, "not proven");
  assert.deepEqual(page.faults, []);
});

test("a step shows its tree, ranked paths and counterexamples, and going back restores it", async () => {
  const page = await site.open("#example=paper&seed=1&location=L6");
  await shows(page, "so the tree is rebuilt");
  const paths = page.getByRole("table", { name: "Paths" }).locator("tbody tr");
  assert.equal(await paths.count(), await page.locator("svg .node:is(.hit, .miss)").count());
  await page.locator("tr.counterexample").first().waitFor();
  const sentence = await page.locator(".sentence").innerText();
  const tree = await page.locator(".frame svg").textContent();

  await button(page, "Forward").click();
  await page.locator("svg .changed").first().waitFor();
  assert.notEqual(await page.locator(".frame svg").textContent(), tree);
  await button(page, "Back").click();
  await shows(page, sentence);
  assert.equal(await page.locator(".frame svg").textContent(), tree);
});

test("an edited program runs, and a fault in one is shown as it is typed", async () => {
  const page = await site.open("#step=end");
  await runProgram(page, "option left, right in bool;\nif left && !right { hit only; }");
  await shows(page, "1 interaction over 1 location");
  assert.equal(await interactions(page).locator("code").innerText(), "left && !right");
  await page.getByRole("textbox", { name: "Program" }).fill("option left in bool;\nif lfet { hit only; }");
  await shows(page, "did you mean `left`?");
  assert.equal(await page.locator(".faulty").innerText(), "lfet");
  await page.keyboard.press("Control+Enter");
  await shows(page, "Mend the fault");
  assert.equal(await page.getByText("did you mean `left`?").count(), 1);
});

test("new work starts with nest, whose trees name their parents and say when one changes", async () => {
  const page = await site.open();
  await shows(page, "Iteration 1 of");
  assert.equal(await page.getByLabel("Strategy").inputValue(), "paper");
  await button(page, "New program").click();
  await shows(page, "3 interactions over 3 locations");
  assert.equal(await page.getByLabel("Strategy").inputValue(), "nest");

  await page.goto(`${site.url}#example=paper&strategy=nest&step=end&location=L8`);
  await page.locator(".lineage").getByRole("button", { name: "L7" }).waitFor();
  await button(page, "First step").click();
  const moved = page.locator(".news", { hasText: "parent" });
  for (let step = 1; !(await moved.count()); step++) {
    await button(page, "Forward").click();
    await page.locator(`.stage[data-step="${step}"]`).waitFor();
  }
  assert.match(await moved.innerText(), /L8.*(its tree is smaller|missed its parent)/);
});

test("an .otter file opens with its .dom", async () => {
  const page = await site.open();
  await page.getByLabel("Open files").setInputFiles(["id.otter", "id.dom"].map((name) => join(root, "examples/recordings", name)));
  await shows(page, "32 interactions over");
  assert.equal(await interactions(page).count(), 32);
});

const vsftpd = ["otter", "dom"].map((extension) => shared(`benchmarks/original/vsftpd.${extension}`));

test("the authors' vsftpd files give 52 interactions", skipWithout(vsftpd[0]), async () => {
  const page = await site.open();
  await page.getByLabel("Open files").setInputFiles(vsftpd);
  await shows(page, "52 interactions over 2,549 locations");
  assert.equal(await interactions(page).count(), 52);
});

test("a run from a table goes by the table's own label", async () => {
  const page = await site.open();
  await upload(page, { "runs.csv": "config,a,b,covered\nc4,0,0,y\nc3,0,1,y\nc2,1,0,y\nc1,1,1,x y\n" });
  await columns(page);
  await button(page, "Run").click();
  await shows(page, "2 interactions over 2 locations");
  for (const [label, values] of [["c1", "11"], ["c2", "10"], ["c3", "01"], ["c4", "00"]]) {
    await button(page, label).waitFor();
    const row = page.locator(".configurations tr").filter({ has: button(page, label) });
    assert.equal((await row.locator(".value").allTextContents()).join(""), values);
  }
});
