// Headless Chromium, for pages on the disk. CHROMIUM is the browser and TEXTLCD the program.
// If SCREENSHOTS names a folder, pictures of the pages are saved there.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import axe from "axe-core";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const program = process.env.TEXTLCD ?? "textlcd";
export const folder = mkdtempSync(join(tmpdir(), "textlcd-"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-gpu", "--disable-quic"],
});

export async function close() {
  await browser.close();
  rmSync(folder, { recursive: true });
}

/**
 * Hands a page to `look`. It must ask for nothing and raise no error.
 * @param {string} file
 * @param {(page: Page) => Promise<void>} look
 */
export async function visit(file, look) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true });
  /** @type {string[]} */
  const trouble = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => trouble.push(error.message));
  page.on("console", (message) => message.type() === "warning" || trouble.push(message.text()));
  page.on(
    "request",
    (request) => request.isNavigationRequest() || request.url().startsWith("blob:") || trouble.push(request.url()),
  );
  try {
    await page.goto(pathToFileURL(file).href);
    await look(page);
  } finally {
    await page.close();
  }
  assert.deepEqual(trouble, []);
}

/** @type {(page: Page, name: string) => Promise<void>} */
export async function photograph(page, name) {
  const { SCREENSHOTS } = process.env;
  if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });
}

/**
 * Checks a page in both colour schemes and at a phone's width.
 * @param {Page} page
 * @param {string} name
 */
export async function assertAccessible(page, name) {
  await page.evaluate(axe.source);
  const backgrounds = new Set();
  for (const colorScheme of /** @type {const} */ (["dark", "light"])) {
    await page.emulateMedia({ colorScheme });
    const { violations } = /** @type {axe.AxeResults} */ (
      await page.evaluate("axe.run({ preload: false, iframes: false })")
    );
    assert.deepEqual(
      violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
      [],
    );
    backgrounds.add(await page.$eval("body", (body) => getComputedStyle(body).backgroundColor));
    await photograph(page, `${name}-${colorScheme}`);
  }
  assert.equal(backgrounds.size, 2);
  await page.setViewportSize({ width: 375, height: 700 });
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 375);
  await photograph(page, `${name}-phone`);
  await page.setViewportSize({ width: 1280, height: 900 });
}
