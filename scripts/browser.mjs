import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { tool } from "./checkout.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const USUAL_PLACES = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/**
 * The one named in `CHROMIUM_PATH`, or Playwright's own, or the system's.
 * @returns {string | undefined}
 */
export function findBrowser() {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return process.env.CHROMIUM_PATH ?? [chromium.executablePath(), ...onPath, ...USUAL_PLACES].find(existsSync);
}

/** @returns {void} */
export function ensureBrowser() {
  if (findBrowser()) return;
  console.error("No Chromium found, so Playwright downloads one. If it cannot, install Chromium or set CHROMIUM_PATH.");
  tool("playwright", ["install", "chromium", "--no-shell"]);
}
