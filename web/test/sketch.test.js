// Compiled sketches on the page. What each should show is in its source.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import { assertAccessible, close, photograph } from "./browser.js";
import { built, onThePage, open, press, saved, untilShown } from "./page.js";

/** @typedef {import("playwright-core").Page} Page */

after(close);

/** @type {(page: Page, name: string) => Promise<void>} */
const run = (page, name) => open(page, built(`sketches/${name}.hex`));

/** @type {(page: Page, cause: string) => Promise<void>} */
const untilCause = (page, cause) => page.locator("#verdict .cause h3", { hasText: cause }).waitFor();

/** @param {Page} page */
async function paused(page) {
  await press(page, "Pause");
  /** @type {import("../src/types.ts").Verdict} */
  const report = JSON.parse(await saved(page, "Report as JSON"));
  return {
    causes: report.diagnosis.map(({ cause }) => cause),
    words: report.diagnosis.map(({ message, help }) => `${message} ${help}`).join(),
    meant: report.meant?.map((row) => row.trimEnd()),
    errors: report.findings.filter(({ severity }) => severity === "error"),
  };
}

/** @type {(page: Page, choices: Record<string, string>) => Promise<void>} */
async function state(page, choices) {
  for (const [name, value] of Object.entries(choices)) await page.selectOption(`#board-${name}`, value);
}

for (const [name, rows, found] of [
  ["boiler", "Boiler heating\n① 40.[1-9]°C", "RS on pin 12, E on 11, D4 on 5, D5 on 4, D6 on 3 and D7 on 2"],
  ["clock", "Time since reset\n    00:00:0[1-9]", "PCF8574 at address 0x27"],
  ["hasty", "Hello, world!\nIs all of it in\\?", "RS on pin 12"],
  ["polled", "Polling the flag\nFourth: l", "RS on pin A0, RW on 7, E on A1, D4 on A2"],
  ["scanner", "Found at 0x27\nCounter: 13", "PCF8574 at address 0x27"],
  ["shield", "On a shield", "MCP23017 at address 0x20"],
  ["shifted", "Three wires", "74HC595 that has CSB on pin 10, SCLK on 13 and SID on 11"],
  ["grove", "Red alert", "I2C built in at address 0x3e"],
  ["ports", "Eight wires", "RS on pin 8, E on 9, D0 on 0, D1 on 1"],
]) {
  test(`it finds the display of ${name}, and no fault`, () =>
    onThePage(async (page) => {
      await run(page, name);
      await untilShown(page, "sketch", rows);
      await page.locator("#found", { hasText: found }).waitFor();
      const { causes, errors } = await paused(page);
      assert.deepEqual([causes, errors], [[], []]);
      await photograph(page, `sketch-${name}`);
    }));
}

for (const [example, cause, words, meant] of /** @type {const} */ ([
  ["Odd signs", "line-ending", /println|print/, /^Door open,Alarm off$/],
  ["A digit too many", "stale-text", /990/, /^Seconds left,\d\d$/],
  ["Garbage", "crossed-wires", /D4 on pin 5, .* D4 on pin 2, .*lcd\(12, 11, 2, 3, 4, 5\)/, /^Boiler heating,/],
  ["A row of blocks", "no-ack", /display is at 0x3f/, undefined],
  ["Missing letters", "busy", /clear display/, /^Hello, world!,Is all of it in\?$/],
])) {
  test(`the example "${example}" gets ${cause}`, () =>
    onThePage(async (page) => {
      await press(page, example);
      await untilCause(page, cause);
      await photograph(page, `sketch-${cause}`);
      const report = await paused(page);
      assert.deepEqual(report.causes, [cause]);
      assert.match(report.words, words);
      if (meant) assert.match(String(report.meant), meant);
      assert.equal(await page.frameLocator("#sketch-report iframe").locator(".cause h3").innerText(), cause);
    }));
}

for (const [sketch, board, cause, meant] of /** @type {const} */ ([
  ["hasty", { kind: "pins", RS: "8", E: "9" }, "crossed-wires", "Hello, world!"],
  ["hasty", { kind: "i2c" }, "wrong-protocol", "Hello, world!"],
  ["clock", { kind: "pins" }, "wrong-protocol", undefined],
  ["clock", { kind: "i2c", backpack: "mjkdz" }, "crossed-wires", "Time since reset"],
  ["clock", { kind: "i2c", backpack: "adafruit-i2c" }, "wrong-protocol", "Time since reset"],
  ["on_serial_pins", {}, "shared-pin", "Soil is dry"],
])) {
  test(`${sketch} on the board ${JSON.stringify(board)} gets ${cause}`, () =>
    onThePage(async (page) => {
      await run(page, sketch);
      await state(page, board);
      await untilCause(page, cause);
      await page.locator("#sketch-time", { hasText: /^[1-9]/ }).waitFor();
      const report = await paused(page);
      assert.deepEqual([report.causes, report.meant?.[0]], [[cause], meant]);
      await photograph(page, `sketch-${sketch}-${cause}`);
    }));
}

test("the cure for crossed wires works", () =>
  onThePage(async (page) => {
    await press(page, "Garbage");
    await untilCause(page, "crossed-wires");
    await state(page, { D4: "5" });
    await page.getByRole("alert").getByText("D4 and D7 are both on pin 5").waitFor();
    await photograph(page, "sketch-impossible-board");
    await state(page, { D5: "4", D6: "3", D7: "2" });
    await untilShown(page, "sketch", "Boiler heating\n.*");
    assert.deepEqual((await paused(page)).causes, []);
  }));

test("the serial port works both ways, and its text stays text", () =>
  onThePage(async (page) => {
    await run(page, "echo");
    await page.locator("#serial", { hasText: "1023" }).waitFor();
    await page.fill("#serial-input", "<b>Hi</b> &lt;");
    await page.keyboard.press("Enter");
    await untilShown(page, "sketch", "<b>Hi</b> &lt;");
    await page.locator("#serial", { hasText: "<b>Hi</b> &lt;" }).waitFor();
    assert.deepEqual((await paused(page)).causes, []);
  }));

test("it pauses, resumes and resets", () =>
  onThePage(async (page) => {
    await page.locator("#serial", { hasText: "Water at 40.2 °C" }).waitFor();
    await assertAccessible(page, "sketch");
    await paused(page);
    await assertAccessible(page, "sketch-paused");
    const [time, printed] = [await page.innerText("#sketch-time"), await page.innerText("#serial")];
    assert.match(await saved(page, "Wires as VCD"), /\$var wire 1 . RS \$end/);
    assert.equal(await page.innerText("#sketch-time"), time);
    await press(page, "Resume");
    await page.waitForFunction(
      (old) => (document.getElementById("serial")?.textContent ?? "").length > old.length,
      printed,
    );
    await press(page, "Reset");
    await untilShown(page, "sketch", "Boiler heating\n① 40.[0-2]°C");
    assert.equal((await page.innerText("#serial")).match(/40\.0/g)?.length, 1);
  }));

test("a sketch with no display is told so", () =>
  onThePage(async (page) => {
    await run(page, "blink");
    await page.getByText("has not started a display so far").waitFor();
    await photograph(page, "sketch-no-display");
  }));

test("a file that cannot be run gets its cause", () =>
  onThePage(async (page) => {
    const hex = readFileSync(built("sketches/hasty.hex"), "utf8");
    for (const [name, text, cause] of [
      ["<i>clock.ino", "void setup() {}", "<i>clock.ino: this is not a compiled sketch"],
      ["cut.hex", hex.slice(0, hex.lastIndexOf(":")), "cut short"],
      ["huge.hex", hex.repeat(1000), "over 4 MB"],
    ]) {
      await open(page, { name, buffer: Buffer.from(text) });
      assert.ok((await page.getByRole("alert").innerText()).includes(cause), cause);
    }
    await photograph(page, "sketch-error");
    await open(page, { name: "saved as text.txt", buffer: Buffer.from(`\ufeff${hex.toLowerCase()}`, "utf16le") });
    await untilShown(page, "sketch", "Hello, world!\n.*");
  }));
