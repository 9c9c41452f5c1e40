// What a user does on dist/textlcd.html.

import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

import { visit } from "./browser.js";

/** @typedef {import("playwright-core").Page} Page */

/** @param {string} name */
export const built = (name) => fileURLToPath(new URL(`../dist/${name}`, import.meta.url));

/** @param {(page: Page) => Promise<void>} look */
export const onThePage = (look) =>
  visit(built("textlcd.html"), async (page) => {
    await page.waitForSelector("#file:enabled", { state: "attached" });
    await look(page);
  });

/**
 * Opens a file, and waits until its panel has taken it.
 * @param {Page} page
 * @param {string | { name: string, buffer: Buffer }} file
 */
export async function open(page, file) {
  await page.evaluate(() =>
    document.querySelectorAll(".report, [role=alert], #sketch-name").forEach((it) => it.replaceChildren()),
  );
  await page.setInputFiles(
    "#file",
    typeof file === "string" ? file : { mimeType: "application/octet-stream", ...file },
  );
  await page.waitForSelector("#capture-report .fitted:visible, [role=alert]:visible:not(:empty), #sketch-name:visible");
}

/** @type {(page: Page, link: string) => Promise<string>} */
export async function saved(page, link) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("link", { name: link }).click()]);
  return readFileSync(await download.path(), "utf8");
}

/** @type {(page: Page, panel: string, rows: string) => Promise<unknown>} */
export const untilShown = (page, panel, rows) =>
  page.waitForFunction(
    ([id, rows]) => new RegExp(`^${rows}$`).test(document.getElementById(id)?.getAttribute("alt") ?? ""),
    [`${panel}-glass`, rows],
  );

/** @type {(page: Page, name: string) => Promise<void>} */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @type {(page: Page, name: string) => Promise<void>} */
export const goTo = (page, name) => page.getByRole("tab", { name }).click();
