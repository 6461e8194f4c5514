// Lessons, built in and a teacher's own, and help with writing programs.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { button, program, root, runProgram, seriousFaults, shows, start, upload } from "./playground.js";

const site = await start();
after(site.stop);

const LAPTOP = { viewport: { width: 1366, height: 768 }, reducedMotion: "reduce" };

/** In the page: the lit parts, and whatever is spoken of and cannot be seen whole. */
function survey() {
  const isInView = (element) => {
    const box = element.getBoundingClientRect();
    const within = (outer) => box.top > outer.top - 2 && box.bottom < outer.bottom + 2 && box.left > outer.left - 2 && box.right < outer.right + 2;
    for (let outer = element.parentElement; outer !== document.body; outer = outer.parentElement) {
      if (getComputedStyle(outer).overflow !== "visible" && !within(outer.getBoundingClientRect())) return false;
    }
    return box.height > 0 && within({ top: 0, left: 0, bottom: innerHeight, right: innerWidth });
  };
  const all = (selector) => [...document.querySelectorAll(selector)];
  const lit = all("[data-lit]").map((part) => part.dataset.part);
  const rows = all('[data-part="runs"][data-lit] tbody tr');
  const named = all(".lesson .text, .sentence").flatMap((said) => said.textContent.match(/\bc\d+\b/g) ?? []);
  const spoken = [
    ...all('.lesson .text > *, .lesson button, .sentence, [data-lit], [data-lit] .node, [data-lit] .line.shown, [data-part="results"][data-lit] tr.chosen'),
    ...rows.filter((row) => named.includes(row.cells[0].textContent)).flatMap((row) => [...row.querySelectorAll("th, .outcome, .value")]),
  ];
  return { lit: lit.sort(), hidden: spoken.filter((element) => !isInView(element)).map((element) => element.textContent.slice(0, 40)) };
}

for (const file of readdirSync(join(root, "examples/lessons"))) {
  const [, name] = file.match(/-(.+)\.md/);
  test(`at 1366×768, what each page of the lesson ${name} speaks of is lit and on the screen`, async () => {
    const pages = readFileSync(join(root, "examples/lessons", file), "utf8").split("\n## ").slice(1);
    const page = await site.open(`#lesson=${name}`, LAPTOP);
    for (const [at, text] of pages.entries()) {
      await shows(page, `, ${at + 1} of ${pages.length}`);
      const wanted = { lit: text.match(/^light: (.+)/m)[1].split(" ").sort(), hidden: [] };
      // Once more with the reply to a question, which takes room.
      for (let presses = text.includes("- [x]") ? 2 : 1; presses > 0; presses--) {
        await page.locator(".chart svg").waitFor({ state: "attached" });
        const holds = `JSON.stringify((${survey})()) === ${JSON.stringify(JSON.stringify(wanted))}`;
        for (let tries = 0; tries < 50 && !(await page.evaluate(holds)); tries++) await page.waitForTimeout(100);
        assert.deepEqual(await page.evaluate(survey), wanted, `page ${at + 1}`);
        await page.keyboard.press("PageDown");
      }
    }
    assert.deepEqual(page.faults, []);
  });
}

test("a lesson takes the focus, a question comes before the next page, and the lessons lead from one to the next", async () => {
  const page = await site.open("", LAPTOP);
  await page.getByText("Lessons", { exact: true }).click();
  await button(page, "The paper’s walkthrough").press("Enter");
  await page.locator("#lesson-title:focus").waitFor();
  await button(page, "t").click();
  await shows(page, "Not that one. It is true in c2, but also in c1");
  assert.equal(await button(page, "Next page").count(), 0);
  await button(page, "s").click();
  await button(page, "Next page").click();
  await shows(page, ", 2 of 6");
  await page.keyboard.press("PageUp");
  await shows(page, "Right. It is false in the hit");

  await page.goto(`${site.url}#lesson=sweep&page=4`);
  await button(page, "Next lesson").click();
  await page.waitForURL(/lesson=nest&page=1/);
  await page.goto(`${site.url}#lesson=nest&page=99`);
  await button(page, "Finish").click();
  await page.locator(".lesson").waitFor({ state: "detached" });
});

test("a teacher's lesson opens from a file and from a link, its text stays text, and a fault names its line", async () => {
  const text = `${readFileSync(join(root, "tests/fixtures/lesson-1.md"), "utf8")}
## Recorded\n\`\`\`lesson\naddress: example=uname&step=end\n\`\`\`
## Your turn\n\`\`\`lesson\naddress: challenge=switch\n\`\`\``;
  const page = await site.open();
  await upload(page, { "umbrellas.md": `\uFEFF${text.replaceAll("\n", "\r\n")}` });
  await shows(page, "A tag such as <b>this</b> is only text.");
  assert.match(await program(page).inputValue(), /hit umbrella/);
  await button(page, "Share").click();

  const student = await site.open(new URL(await page.getByLabel("Link").inputValue()).hash);
  await button(student, "Not yet").click();
  await shows(student, "More runs will show it.");
  for (const sign of ["Now it is.", "Another program", "of 2,048 configurations", "When does this hidden program reach"]) {
    await student.keyboard.press("PageDown");
    await shows(student, sign);
  }
  await upload(student, { "bad.md": text.replace("light: tree", "light: trees") });
  await shows(student, "bad.md: line 19: there is no part “trees”");
  assert.deepEqual(student.faults, []);
});

test("the card of the syntax fits on one screen, beside the editor, and stays while one types", async () => {
  const page = await site.open("#step=1", LAPTOP);
  await button(page, "Syntax").click();
  await program(page).click();
  const card = page.getByRole("complementary", { name: "The toy language" });
  const [box, editor] = [await card.boundingBox(), await page.locator(".editor").boundingBox()];
  assert.ok(box.x >= editor.x + editor.width && box.y + box.height <= 768);
  assert.ok(await card.evaluate((one) => one.scrollHeight <= one.clientHeight));
  assert.deepEqual(await seriousFaults(page), []);
});

test("a program that covers nothing is never called exact", async () => {
  const page = await site.open("#step=end");
  await runProgram(page, "option s in bool;\nfn start() { if s { hit A; } }");
  await shows(page, "Nothing calls `start`");
  await page.locator(".chart").getByText("no configuration covers any location").waitFor();
  assert.doesNotMatch(await page.locator("main").innerText(), /exact/);
});
