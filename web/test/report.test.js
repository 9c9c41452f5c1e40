// The page that `textlcd check --html` writes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { assertAccessible, close, folder, photograph, program, visit } from "./browser.js";
import { SET_UP, backpack, instruction, parallel, text } from "./captures.js";

/** @typedef {import("playwright-core").Page} Page */

after(close);

const HELLO = [...SET_UP, ...text("Hello"), instruction(0xc0), ...text("world")];

/** One E pulse of 100 ns, and one byte 10 µs after another. */
const FAULTY = [
  ...SET_UP,
  ...text("Boiler"),
  { rs: 1, byte: 0x20, pulse: 100 },
  ...text("21.5"),
  { rs: 1, byte: 0xdf, wait: 10_000 },
  ...text("C ok"),
];

/**
 * Checks a capture, and hands its page to `look`.
 * @param {string} name
 * @param {string} capture
 * @param {(page: Page, bytes: number) => Promise<void>} look
 * @param {string[]} options
 */
async function withPage(name, capture, look, options = []) {
  const [input, output] = [join(folder, name), join(folder, "page.html")];
  writeFileSync(input, capture);
  const run = spawnSync(program, ["check", input, "--html", output, ...options]);
  assert.ok(run.status === 0 || run.status === 1, String(run.error ?? run.stderr));

  await visit(output, async (page) => {
    await look(page, statSync(output).size);
    await photograph(page, name);
  });
}

/** @type {(page: Page) => Promise<string[]>} */
const rows = async (page) => ((await page.textContent("#rows")) ?? "").split("\n").map((row) => row.trimEnd());

/** @type {(page: Page) => Promise<string>} */
const selected = (page) => page.getByRole("option", { selected: true }).innerText();

/** @type {(page: Page, rule: string) => import("playwright-core").Locator} */
const finding = (page, rule) =>
  page.locator("article.finding", { has: page.getByRole("heading", { name: rule, exact: true }) });

/**
 * The glass's colours as `[red, green, blue]`, the commonest first.
 * @param {Page} page
 */
function colours(page) {
  return page.$eval("canvas", (canvas) => {
    const pixels = canvas.getContext("2d")?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
    const counts = new Map();
    for (let at = 0; at < pixels.length; at += 4) {
      const colour = pixels.slice(at, at + 3).join();
      counts.set(colour, (counts.get(colour) ?? 0) + 1);
    }
    return [...counts].sort((a, b) => b[1] - a[1]).map(([colour]) => colour.split(",").map(Number));
  });
}

test("the keyboard moves the glass through time", () =>
  withPage("hello.vcd", parallel(HELLO), async (page) => {
    assert.deepEqual(await rows(page), ["Hello", "world"]);
    assert.ok(await page.getByText("No findings").isVisible());

    await page.keyboard.press("Tab");
    for (let count = 0; count < 3; count++) await page.keyboard.press("ArrowLeft");
    assert.deepEqual(await rows(page), ["Hello", "wor"]);
    assert.match(await selected(page), /72\s+write 0x72 to DDRAM 0x42\s+'r'/);

    await page.getByRole("listbox").focus();
    await page.keyboard.press("ArrowUp");
    assert.deepEqual(await rows(page), ["Hello", "wo"]);
    await page.keyboard.press("Home");
    assert.deepEqual(await rows(page), ["", ""]);

    // The first letter is latched at 85.0275 ms, and the second 64 µs later.
    await page.getByLabel("Go to").fill("85.1");
    await page.keyboard.press("Enter");
    assert.deepEqual(await rows(page), ["He", ""]);

    await page.getByRole("button", { name: "Play" }).press("Enter");
    await page.getByRole("option", { selected: true, name: /end of the capture/ }).waitFor();
    assert.deepEqual(await rows(page), ["Hello", "world"]);
  }));

test("the page opens on the cause, its cure and the text that was meant", () =>
  withPage("println.vcd", parallel([...SET_UP, ...text("<b>Hi\r\n")]), async (page) => {
    const cause = page.getByRole("region", { name: "Diagnosis" });
    assert.match(await cause.innerText(), /line-ending[^]*Cure\. Print without the line ending/);
    assert.equal((await page.textContent("#meant"))?.trim(), "<b>Hi");
    const [top, glass] = [await cause.boundingBox(), await page.locator("canvas").boundingBox()];
    assert.ok(top && glass && top.y < glass.y, "the cause is above the glass");

    await page.getByRole("button", { name: "Show where" }).press("Enter");
    assert.match(await selected(page), /write 0x0D/);
  }));

test("the glass has the module's colours, and its dots follow the slider", () =>
  withPage(
    "blue.vcd",
    parallel(HELLO),
    async (page) => {
      const [[red, , blue], , lit] = await colours(page);
      assert.ok(blue > 2 * red && Math.min(...lit) > 200, "white on blue");
      await page.getByRole("option", { name: /clear/i }).click();
      assert.equal((await colours(page)).length, 2, "no dot is lit");
    },
    ["--module", "RC1602B-BIW-ESV"],
  ));

test("a finding's waveform marks the limit, and can be explored from the keyboard", () =>
  withPage("faulty.vcd", parallel(FAULTY), async (page) => {
    const wave = finding(page, "enable-pulse").getByRole("img");
    // The HD44780U needs 230 ns at 5 V.
    assert.deepEqual(await wave.locator("text.measured, text.required").allTextContents(), [
      "needs 230 ns",
      "got 100 ns",
    ]);
    const width = async (/** @type {string} */ mark) =>
      wave
        .locator(mark)
        .first()
        .evaluate((path) => /** @type {SVGPathElement} */ (path).getBBox().width);
    const measured = await width("path.measured");
    assert.equal(((await width("path.required")) / measured).toFixed(2), "2.30");
    assert.match((await wave.locator("text.concerned").textContent()) ?? "", /^E/);

    await wave.press("-");
    assert.equal(((await width("path.measured")) / measured).toFixed(2), "0.50");
    await wave.press("0");
    assert.equal(await width("path.measured"), measured);

    await finding(page, "busy").getByRole("button", { name: "Show" }).press("Enter");
    assert.match(await selected(page), /ignored/);
    assert.deepEqual(await rows(page), ["Boiler 21.5°", ""]);
  }));

test("a backpack's outputs are drawn below its bus", () =>
  withPage("backpack.vcd", backpack(HELLO), async (page) => {
    const wave = finding(page, "address-setup").getByRole("img");
    const edges = await wave
      .locator("path.concerned")
      .evaluateAll((paths) => paths.map((path) => path.getAttribute("d")?.match(/L(\S+)/)?.[1]));
    assert.equal(edges.length, 2);
    assert.ok(edges[0] && edges[0] === edges[1], "RS and E rise together");
  }));

test("it is accessible in both colour schemes, and fits a phone", () =>
  withPage("faulty.vcd", parallel(FAULTY), (page) => assertAccessible(page, "report")));

test("names and text from the capture stay text", () => {
  const markup = "<img src=x onerror=console.log(1)>";
  const writes = [
    ...SET_UP,
    ...text("</script><b>&lt"),
    instruction(0xc0),
    { rs: 1, byte: 0x3c, pulse: 100 },
    ...text("!--<script>"),
  ];
  const names = ["RS", "E", "D4", "D5", "D6", "</script><script>console.log(2)</script><b>"];
  return withPage(`${markup}.vcd`, parallel(writes, names), async (page) => {
    assert.deepEqual(await rows(page), ["</script><b>&lt", "<!--<script>"]);
    assert.equal(await page.textContent("h1"), `${markup}.vcd`);
    assert.ok((await page.textContent("header code"))?.includes(names[5]));
    assert.equal(await page.locator("img, b").count(), 0);
  });
});

test("a long capture gives a small page that keeps what is near each finding", () => {
  const frames = Array.from({ length: 5000 }, (_, frame) => [
    { ...instruction(0x80), pulse: frame === 3000 ? 100 : 1000 },
    ...text(`frame ${frame}`.padEnd(10)),
  ]);
  return withPage("long.vcd", parallel([...SET_UP, ...frames.flat()]), async (page, bytes) => {
    assert.ok(bytes < 2e6, `${bytes} bytes`);
    assert.ok((await page.getByRole("option").count()) < 50);
    assert.deepEqual(await rows(page), ["frame 4999", ""]);
    // Of 55,009, the first 10,000, the last 500 and 1,000 around the finding are kept.
    assert.match(await page.innerText("#left-out"), /^43509 are left out/);
    await finding(page, "enable-pulse").getByRole("button", { name: "Show" }).click();
    assert.deepEqual(await rows(page), ["frame 2999", ""]);
  });
});
