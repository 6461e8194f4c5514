// Results too large to read through: the map that folds, the search, and the source beside them.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { button, columns, interactions, seriousFaults, shows, start, upload } from "./playground.js";

const site = await start();
after(site.stop);

// Line 100a + 10b + c of big.c runs under the first, second and third option's value a, b and c.
const [A, B, C] = [[1, 2, 3, 4], [1, 2, 3, 4], [1, 2, 3, 4, 5]];
const ROWS = A.flatMap((a) => B.flatMap((b) => C.flatMap((c) => [0, 1].map((d) => {
  const lines = [100 * a, 100 * a + 10 * b, 100 * a + 10 * b + c].map((line) => `src/big.c:${line}`);
  return `${a},${b},${c},${d},${lines.join(" ")}${d ? " log.c:1" : ""}`;
}))));

async function openBig(options) {
  const page = await site.open("", options);
  await upload(page, { "big.csv": ["a,b,c,d,covered", ...ROWS].join("\n") });
  await columns(page);
  await button(page, "Run").click();
  await shows(page, "101 interactions over 101 locations");
  return page;
}

const hasRows = (page, count) =>
  page.waitForFunction((count) => document.querySelectorAll(".interactions tbody tr").length === count, count);

test("a large result is a map that folds, and any location or option can be found in it", async () => {
  const page = await openBig({ viewport: { width: 1366, height: 768 } });
  await button(page, "Unfold all").click();
  await shows(page, "100 of 101 are listed");
  await button(page, "Fold all").click();
  await hasRows(page, 5);
  await button(page, "24 interactions under src/big.c:200").click();
  await hasRows(page, 9);
  assert.equal(await interactions(page).filter({ hasText: "src/big.c:230" }).locator("code").innerText(), "b == 3");
  assert.ok((await page.evaluate(() => document.documentElement.scrollHeight)) < 900);

  const search = page.getByRole("searchbox", { name: "Find a location" });
  await search.fill("BIG.c:435");
  await hasRows(page, 1);
  assert.equal(await interactions(page).locator("code").innerText(), "a == 4 && b == 3 && c == 5");
  await search.press("Enter");
  await page.getByRole("group", { name: "Decision tree for src/big.c:435" }).waitFor();
  await search.fill("nowhere");
  await shows(page, "No location has such a name");
  await search.fill("");
  await page.getByLabel("Depends on").selectOption({ label: "d" });
  await hasRows(page, 1);
  assert.match(await interactions(page).innerText(), /log\.c:1/);
  assert.deepEqual(await seriousFaults(page), []);
});

test("the filters leave the wrong and the weakly supported", async () => {
  const page = await site.open("#example=paper&seed=1&step=3");
  await page.locator(".interactions .why").first().waitFor();
  const count = (pattern) => interactions(page).filter({ hasText: pattern }).count();
  const [wrong, weak] = [await count("✕ wrong"), await count(/weakest path has [12] run/)];
  assert.ok(wrong > 0 && weak > 0 && Math.max(wrong, weak) < 9);
  await button(page, `Wrong (${wrong})`).click();
  await hasRows(page, wrong);
  assert.equal(await count("✕ wrong"), wrong);
  await button(page, `Wrong (${wrong})`).click();
  await button(page, `Weakly supported (${weak})`).click();
  await hasRows(page, weak);
});

test("a source file beside a recording shows each line's condition, and a line shows its tree", async () => {
  const page = await openBig({ colorScheme: "dark" });
  const text = Array.from({ length: 5000 }, (_, n) => `statement(${n + 1}); /* <b> */`).join("\n");
  await upload(page, { "big.c": text, "other.c": "" });
  await shows(page, "No location is a line of other.c");
  await page.getByLabel("Find a location").fill("big.c:321");
  await page.keyboard.press("Enter");
  const line = (number) => page.locator(".source-files tr", { hasText: `statement(${number}); /* <b> */` });
  await line(321).getByRole("button", { name: "✓ line 320 && c == 1" }).waitFor();
  assert.ok((await page.locator(".source-files tr").count()) < 200);
  await line(320).getByRole("button").click();
  await page.getByRole("group", { name: "Decision tree for src/big.c:320" }).waitFor();
  assert.deepEqual(await seriousFaults(page), []);
  await upload(page, { "big.c": "short" });
  await shows(page, "Line 445 was recorded, but this file has 1.");
  assert.deepEqual(page.faults, []);
});
