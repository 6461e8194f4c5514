// Finds and starts a stock Firefox, such as Debian's. Playwright drives only a build of its own.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import puppeteer from "puppeteer-core";

const folders = process.env.PATH.split(delimiter);
const places = [
  ...["firefox-esr", "firefox"].flatMap((name) => folders.map((folder) => join(folder, name))),
  "/Applications/Firefox.app/Contents/MacOS/firefox",
];

export const firefoxPath = process.env.FIREFOX ?? places.find(existsSync);

export const launch = () =>
  puppeteer.launch({ browser: "firefox", executablePath: firefoxPath, defaultViewport: { width: 1440, height: 900 }, timeout: 120_000 });
