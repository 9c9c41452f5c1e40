// Captures on the page. TEXTLCD_CAPTURES names a folder of other people's.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, truncateSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { after, test } from "node:test";

import { assertAccessible, close, folder, photograph, program } from "./browser.js";
import { SET_UP, parallel, text } from "./captures.js";
import { goTo, onThePage, open, press, saved } from "./page.js";

after(close);

/** @type {(file: string, ...options: string[]) => import("node:child_process").SpawnSyncReturns<string>} */
const check = (file, ...options) =>
  spawnSync(program, ["check", basename(file), ...options], { cwd: dirname(file), encoding: "utf8", maxBuffer: 1e8 });

/** @type {(name: string, contents: string) => string} */
function written(name, contents) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const others = process.env.TEXTLCD_CAPTURES;
test("each of other people's captures gives the program's own JSON, or its error", { skip: !others }, () =>
  onThePage(async (page) => {
    const files = readdirSync(others ?? "", { recursive: true, withFileTypes: true }).filter(
      (it) => it.isFile() && !it.name.endsWith(".md"),
    );
    assert.ok(files.length > 0);
    await press(page, "Pause");
    for (const file of files.map((it) => join(it.parentPath, it.name))) {
      const { status, stdout, stderr } = check(file, "--format", "json");
      await open(page, file);
      /** @param {string} text */
      const words = (text) =>
        text
          .replace(/^error: /, "")
          .split(/\s+/)
          .join(" ")
          .trim();
      if (status === 2) assert.equal(words(await page.getByRole("alert").innerText()), words(stderr));
      else assert.equal(await saved(page, "Report as JSON"), stdout, file);
    }
  }),
);

test("each example gets its cause", () =>
  onThePage(async (page) => {
    await goTo(page, "Logic capture");
    const report = page.frameLocator("#capture-report .fitted");
    await report.getByText("No findings").waitFor();
    for (const [example, ...causes] of [
      ["On I2C"],
      ["Odd signs", "line-ending"],
      ["A digit too many", "stale-text"],
      ["Garbage", "crossed-wires"],
      ["Missing letters", "busy"],
    ]) {
      await press(page, example);
      await report.locator("#slider").waitFor();
      assert.deepEqual(await report.locator(".cause h3").allInnerTexts(), causes);
    }
    await assertAccessible(page, "capture");
    await report.getByRole("button", { name: "Show where" }).click();
    assert.match(await report.getByRole("option", { selected: true }).innerText(), /busy/);
  }));

test("its report is the program's own page, with the same options", () =>
  onThePage(async (page) => {
    const file = written("<img src=x>.vcd", parallel([...SET_UP, ...text("<b>A row of more than sixteen</b>")]));
    await open(page, file);
    assert.equal(await saved(page, "Report as a page"), check(file, "--html", "-").stdout);
    await page.selectOption("#capture-module", "40x2");
    await page.selectOption("#capture-rom", "a02");
    assert.equal(
      await saved(page, "Report as JSON"),
      check(file, "--format", "json", "--module", "40x2", "--rom", "a02").stdout,
    );
    await page.fill("#capture-pins", "RS=nowhere");
    await page.keyboard.press("Enter");
    assert.match(await page.getByRole("alert").innerText(), /RS=nowhere/);
  }));

test("a file can be dropped", () =>
  onThePage(async (page) => {
    const dataTransfer = await page.evaluateHandle(
      (vcd) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([vcd], "dropped.vcd"));
        return transfer;
      },
      parallel([...SET_UP, ...text("Dropped")]),
    );
    await page.dispatchEvent("header", "dragenter", { dataTransfer });
    await photograph(page, "dragging");
    await page.locator("#veil:visible").dispatchEvent("drop", { dataTransfer });
    await page.frameLocator("#capture-report .fitted").locator("#rows", { hasText: "Dropped" }).waitFor();
    assert.ok(await page.isHidden("#veil"));
  }));

test("a wrong, empty or oversized file gets its cause", () =>
  onThePage(async (page) => {
    const huge = written("huge.vcd", "");
    truncateSync(huge, 501e6);
    for (const [file, cause] of [
      [written("empty.sr", ""), "empty"],
      [huge, "up to 500 MB"],
      [written("quiet.csv", "Time [s],A,B\n0,0,0\n1,1,0\n"), "no LCD traffic"],
    ]) {
      await open(page, file);
      assert.match(await page.getByRole("alert").innerText(), new RegExp(`^${basename(file)}: .*${cause}`));
    }
    await photograph(page, "capture-error");
  }));

test("a long check shows its progress, and can be cancelled", () =>
  onThePage(async (page) => {
    const file = written("long.vcd", parallel([...SET_UP, ...text("Long enough to be cancelled. ".repeat(30_000))]));
    await page.setInputFiles("#file", file);
    await page.waitForSelector("#capture-progress[value]");
    await page.dispatchEvent("#capture-cancel", "click");
    assert.match(await page.getByRole("alert").innerText(), /cancelled/);
    await press(page, "Missing letters");
    await page.frameLocator("#capture-report .fitted").locator(".cause h3").waitFor();
  }));
