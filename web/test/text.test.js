// Typed text on the page. The codes are those of the datasheets' ROM charts.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { assertAccessible, close, photograph } from "./browser.js";
import { goTo, onThePage, press, untilShown } from "./page.js";

/** @typedef {import("playwright-core").Page} Page */

after(close);

/** @type {(page: Page) => Promise<string[][]>} */
const fates = (page) =>
  Promise.all(["rom", "drawn", "replaced"].map((fate) => page.locator(`#letters-${fate} li`).allTextContents()));

test("each letter is in the ROM, drawn or replaced", () =>
  onThePage(async (page) => {
    await goTo(page, "Text and glyphs");
    await untilShown(page, "text", "Żółć 21.5°C\nRéveil 6:30 ①");
    await assertAccessible(page, "text");
    await page.fill("#text-input", "<ä Ж 你 ガ");
    assert.deepEqual(await fates(page), [["<0x3C", "ä0xE1", "ガ0xB6 0xDE"], ["Ж"], ["你as ?"]]);
    await page.fill("#text-input", "Ж");
    await page.selectOption("#text-rom", "0t");
    assert.deepEqual(await fates(page), [["Ж0xA3"], [], []]);
    await page.selectOption("#text-rom", "a00");
    await page.uncheck("#text-font");
    assert.deepEqual(await fates(page), [[], [], ["Жas ?"]]);
    await page.check("#text-font");
    await page.fill("#text-input", "ąćęłńóśźż");
    assert.deepEqual(
      (await fates(page)).map((letters) => letters.length),
      [0, 8, 1],
    );
    await press(page, "Cyrillic on the usual ROM");
    assert.deepEqual((await fates(page))[2], ["иas И", "мas M", "нas H"]);
    await photograph(page, "text-replaced");
  }));

test("every module shows text", () =>
  onThePage(async (page) => {
    await goTo(page, "Text and glyphs");
    for (const [index, module] of (await page.locator("#text-module option").allTextContents()).entries()) {
      await page.selectOption("#text-module", module);
      await page.fill("#text-input", `No ${index}`);
      assert.equal(await page.getAttribute("#text-glass", "alt"), `No ${index}`, module);
    }
  }));

test("the tabs and the glyph editor work from the keyboard", () =>
  onThePage(async (page) => {
    for (const key of ["Tab", "Tab", "ArrowLeft"]) await page.keyboard.press(key);
    await press(page, "Clear");
    await page.getByRole("button", { name: "Row 1, dot 1" }).focus();
    for (const key of ["Space", "ArrowDown", "ArrowRight", "Enter"]) await page.keyboard.press(key);
    const bytes = `0b10000, 0b01000${", 0b00000".repeat(6)}`;
    assert.deepEqual(await page.locator(".code code").allInnerTexts(), [
      `const GLYPH: [u8; 8] = [${bytes}];`,
      `uint8_t glyph[8] = {${bytes}};`,
      `glyph = (${bytes})`,
    ]);
    await press(page, "Clear");
    await press(page, "Invert");
    await page.fill("#text-input", "");
    await press(page, "Put it in the text");
    await untilShown(page, "text", "█");
  }));
