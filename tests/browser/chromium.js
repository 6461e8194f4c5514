// Finds and starts Chromium, for the tests and for `cargo xtask`, which fetches one if there is none.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const folders = process.env.PATH.split(delimiter);
const places = [
  ...["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name))),
  ...["Chromium", "Google Chrome"].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`),
  // Where Playwright puts its own.
  chromium.executablePath(),
];

export const chromiumPath = process.env.CHROMIUM ?? places.find(existsSync);

export const launch = () => chromium.launch({ executablePath: chromiumPath, args: ["--disable-quic"] });
