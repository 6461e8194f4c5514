// Serves dist/ and opens it in Chromium, for the tests and the benchmarks.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { launch } from "./chromium.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));

export const built = (name) => join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), name);

/** A file of the folder `shared` beside the checkout, which most checkouts lack. */
export const shared = (name) => join(root, "../shared", name);

export const skipWithout = (path) => ({ skip: !existsSync(path) && "../shared is missing" });

export async function start() {
  const server = spawn(built("debug/xtask"), ["serve", "--no-build", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const url = String(await once(server.stdout, "data")).match(/http:\S+/)[0];
  const browser = await launch().catch((cause) => {
    // Or the server would keep this process alive.
    server.kill();
    throw cause;
  });
  return {
    url,
    /** A page in a fresh profile. `page.faults` collects its errors. With "" it is a first visit. */
    async open(fragment = "#step=1", { keepsOthers = false, ...options } = {}) {
      await Promise.all(keepsOthers ? [] : browser.contexts().map((context) => context.close()));
      const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
      const page = await context.newPage();
      page.setDefaultTimeout(20_000);
      page.faults = [];
      page.on("pageerror", (error) => page.faults.push(error.message));
      page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
      await page.goto(new URL(fragment, url).href);
      return page;
    },
    async stop() {
      await browser.close();
      server.kill();
    },
  };
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });

export const interactions = (page) => page.getByRole("table", { name: "Interactions" }).locator("tbody tr");

export const upload = (page, files) =>
  page.getByLabel("Open files").setInputFiles(
    Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) })),
  );

/** Waits until a table's columns are shown. */
export const columns = (page) => page.getByRole("table", { name: "Columns" }).waitFor();

/** Waits until the page shows `text`. */
export const shows = (page, text) => page.getByText(text).first().waitFor();

/** Presses a button, and returns the name and text of the file that it gives. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return { name: file.suggestedFilename(), text: readFileSync(await file.path(), "utf8") };
}

/** Chooses an entry of the Save menu. */
export async function save(page, entry) {
  await page.getByText("Save", { exact: true }).click();
  return download(page, entry);
}

export async function seriousFaults(page) {
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate(() => globalThis.axe.run());
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  return serious.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

export const program = (page) => page.getByRole("textbox", { name: "Program" });

export async function runProgram(page, text) {
  await program(page).fill(text);
  await page.keyboard.press("Control+Enter");
}
