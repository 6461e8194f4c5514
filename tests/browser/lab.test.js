// Rankings, experiments and analyses, as a researcher uses them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { after, test } from "node:test";
import { built, button, download, program, seriousFaults, shows, start } from "./playground.js";

const site = await start();
after(site.stop);

const gentree = (...words) => execFileSync(built("debug/gentree"), words, { encoding: "utf8" });

function withoutSeconds(csv) {
  const rows = csv.trim().split("\n").map((row) => row.replace(/^@/, "").split(","));
  return rows.map((cells) => cells.toSpliced(rows[0].indexOf("seconds"), 1));
}

test("paths reorder as a ranking is typed, a fault is shown in place, and the ranking can be run", async () => {
  const page = await site.open("#example=paper&seed=1&step=end&location=L8");
  const field = page.getByRole("textbox", { name: "Ranking" });
  const isSorted = (sign) => {
    const rows = [...document.querySelectorAll("[aria-label=Paths] tbody tr")];
    const supports = rows.map((row) => sign * row.cells[3].textContent);
    return new Set(supports).size > 2 && supports.every((support, at) => at === 0 || supports[at - 1] <= support);
  };
  await page.waitForFunction(isSorted, 1);
  await field.fill("-suport");
  await shows(page, "did you mean `support`?");
  await field.fill("-support");
  await page.waitForFunction(isSorted, -1);
  await button(page, "Run with this ranking").click();
  await page.waitForURL(/ranking=-support/);
  const { configurations } = JSON.parse(gentree("run", "@paper", "--stop-by", "iterations", "--strategy", "paper", "--ranking", "-support", "--seed", "1", "--format", "json"));
  await shows(page, `Ran ${configurations.toLocaleString("en")} of 3,888`);
  await button(page, "Lab").click();
  assert.equal(await page.getByRole("group", { name: "Variant 2" }).getByRole("textbox", { name: "Ranking" }).inputValue(), "-support");
});

test("the lab gives the command's numbers", async () => {
  const variants = ["paper", "sweep", "igen"].map((name, at) => `variant${at + 1}=strategy%3D${name}`).join("&");
  const page = await site.open(`#lab=paper+id&seeds=3&${variants}`);
  await button(page, "Run").click();
  await shows(page, /Finished (\d+) of \1 runs/);
  const flags = ["lab", "@paper", "@id", "--seeds", "3", "--stop-by", "iterations", "--strategy", "paper", "--strategy", "sweep", "--strategy", "igen", "--format"];
  assert.deepEqual(withoutSeconds((await download(page, "Runs as CSV")).text), withoutSeconds(gentree(...flags, "csv")));
  assert.equal((await download(page, "Chart as CSV")).text, gentree(...flags, "curves"));
  for (const { sentence } of JSON.parse(gentree(...flags, "json")).verdicts) await shows(page, sentence);
  await page.getByText("Convergence and tables of paper").click();
  await shows(page, /Exact in no run of igen: L6 L8/);
  assert.deepEqual(page.faults, []);
});

const limited = (ranking) => encodeURIComponent(`strategy=paper&max-configurations=60&ranking=${ranking}`);

test("one click on the chart shows where two rankings part, and one more opens that step", async () => {
  const page = await site.open(`#lab=paper+id&seeds=7&variant1=${limited("paper")}&variant2=${limited("-support")}`);
  await button(page, "Run").click();
  await shows(page, "“-support” is worse than “paper” across 2 subjects");
  await page.getByRole("button", { name: /^id .*Where they part/ }).click();
  const [, seed, iteration] = (await page.getByText(/^On id with seed/).textContent()).match(/seed (\d+) .* iteration (\d+)/);
  const supports = (await page.getByRole("row", { name: /^tests/ }).innerText()).match(/(?<=support )\d+/g).map(Number);
  assert.ok(supports[0] > supports[1]);
  assert.deepEqual(await seriousFaults(page), []);
  await button(page, "Step through -support").click();
  await page.waitForURL((url) => [`seed=${seed}&`, "ranking=-support", `step=${iteration}&`].every((field) => url.hash.includes(field)));
  await button(page, "Lab").click();
  await shows(page, "is worse than");
  assert.deepEqual(page.faults, []);
});

test("a knob is swept from the form, as in the command, and its link opens the same programs", async () => {
  const page = await site.open("#lab=&seeds=2");
  await button(page, "generated").click();
  for (const [knob, typed] of [["seed", "1-2"], ["rarity", "4/20"]]) {
    await page.getByRole("group", { name: "Knobs" }).getByLabel(knob).fill(typed);
    await page.keyboard.press("Enter");
  }
  await shows(page, "rarity=20 needs options=20 or more");
  await page.getByLabel("rarity").fill("4/6");
  await page.keyboard.press("Enter");
  await page.waitForURL(/rarity%3D4%2F6/);
  await page.reload();
  await button(page, "Run").click();
  await shows(page, "As the knob “rarity” is turned");
  const flags = ["lab", "@generated:seed=1-2,rarity=4/6", "--seeds", "2", "--stop-by", "iterations", "--strategy", "paper", "--strategy", "sweep", "--format", "svg"];
  assert.equal((await download(page, "Chart as SVG")).text, gentree(...flags));
  await button(page, "Open the first").click();
  assert.equal(await program(page).inputValue(), gentree("generate", "rarity=4"));
});

test("a search finds the ranking that the command finds", async () => {
  const page = await site.open(`#lab=paper+xor+backup+needle&seeds=2&search=3&variant1=${limited("paper")}`);
  await button(page, "Run").click();
  await page.getByText("The ranking that the search found").waitFor({ timeout: 120_000 });
  const flags = ["lab", "@paper", "@xor", "@backup", "@needle", "--seeds", "2", "--search", "3", "--stop-by", "iterations", "--strategy", "paper", "--max-configurations", "60"];
  const [, , found, sentence] = gentree(...flags).split("\n");
  assert.equal(await page.locator(".results .code").textContent(), found.trim());
  await shows(page, sentence);
});

test("an experiment can be cancelled, and keeps its finished runs", async () => {
  const page = await site.open("#lab=paper&seeds=5000");
  await button(page, "Run").click();
  await page.waitForFunction(() => document.querySelector("progress")?.value > 3);
  await button(page, "Cancel").click();
  await shows(page, /Cancelled after [1-9]/);
  assert.ok(withoutSeconds((await download(page, "Runs as CSV")).text).length > 1);
});

test("the analyses answer each kind of question", async () => {
  const page = await site.open("#example=paper&strategy=exhaustive&step=end&location=L1");
  await button(page, "Overview").click();
  await shows(page, "3 configurations, which is proven minimal");
  for (const [tab, label, typed, answer] of [
    ["What does it cover?", "Settings, or a condition", "s=1 e=2 a=1", "It covers 2 of the 9 locations"],
    ["Find a configuration", "Locations to cover", "L5, L8", "No configuration covers L5 and covers L8"],
    ["Check a formula", "Your formula for L1", "a == 1", "They differ"],
  ]) {
    await button(page, tab).click();
    await page.getByLabel(label).fill(typed);
    await page.keyboard.press("Enter");
    await shows(page, answer);
  }
  await button(page, "Compare").click();
  const buffer = Buffer.from(gentree("run", "@paper", "--strategy", "igen", "--seed", "1", "--format", "json"));
  await page.getByLabel("Choose the second result").setInputFiles({ name: "igen.json", mimeType: "application/json", buffer });
  await page.locator(".analysis").getByText("L8").first().waitFor();
  assert.deepEqual(await seriousFaults(page), []);
});

for (const [colorScheme, width] of [["light", 380], ["dark", 1440]]) {
  test(`axe finds no serious fault in the lab, and nothing overflows: ${colorScheme}, ${width} px`, async () => {
    const page = await site.open("#lab=paper&seeds=3", { colorScheme, viewport: { width, height: 900 } });
    await button(page, "Run").click();
    await shows(page, "Finished");
    assert.deepEqual(await seriousFaults(page), []);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  });
}
