// Measures the page in headless Chromium: each sketch against real time, and a capture against the program.
//
//     TEXTLCD=../target/release/textlcd CHROMIUM=/usr/bin/chromium node benchmark.js CAPTURE [SKETCH.hex]...

import { spawnSync } from "node:child_process";

import { close, program } from "./test/browser.js";
import { built, onThePage, open, press } from "./test/page.js";

const RUNS = 7;
const [capture, ...more] = process.argv.slice(2);

/** @type {(label: string, times: number[]) => void} */
const print = (label, times) => console.log(`${label}: ${times.sort((a, b) => a - b)[RUNS >> 1].toFixed(0)} ms`);

for (const options of [[], ["--html", "-"]]) {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    spawnSync(program, ["check", capture, ...options], { stdio: "ignore" });
    return performance.now() - start;
  });
  print(["textlcd check", ...options].join(" "), times);
}

await onThePage(async (page) => {
  await press(page, "Pause");
  // A user takes at least this long to choose a file, and by then the page has started.
  await page.waitForTimeout(2000);
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    await open(page, capture);
    times.push(await page.evaluate(() => performance.getEntriesByName("check").at(-1)?.duration ?? NaN));
  }
  console.log(`The page's first check: ${times[0].toFixed(0)} ms`);
  print("The page", times);

  for (const sketch of [...["boiler", "clock", "polled"].map((name) => built(`sketches/${name}.hex`)), ...more]) {
    await open(page, sketch);
    await page.waitForTimeout(6000);
    const speed = Number(await page.getAttribute("#sketch-time", "data-speed"));
    console.log(`${sketch.split("/").at(-1)}: ${speed.toFixed(1)} times real time`);
  }
});
await close();
