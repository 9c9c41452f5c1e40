// A repaint by textlcd and by its peers, on the same chip, HAL and delay, and `Screen`'s small flushes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BOARDS, runProgram } from "./measure.js";
import { printTable } from "./table.js";
import { check } from "./tools.js";
import { Uno } from "./uno.js";

const LAST_FRAME = ["The quick brown", "fox jumps over 1"];
const PEERS = {
  gpio: ["liquid-crystal", "lcd1602-driver", "lcd", "hd44780-driver"],
  backpack: ["i2c-character-display", "liquid-crystal", "hd44780-driver"],
};
/** @type {Record<string, number>} */
const LIMITS_MS = {
  "uno-gpio-textlcd-lcd-told": 2.6,
  "uno-gpio-textlcd-screen-told": 3.3,
  "uno-backpack-textlcd-screen-told": 15.0,
  "uno-backpack-textlcd-screen": 18.5,
};

/**
 * @param {string} name
 * @param {import("./measure.js").Board} Board
 * @param {string[]} features
 */
function measure(name, Board, features = []) {
  const { board, framesMs, repaintMs } = runProgram(name, Board, features);
  const title = [Board.name.toLowerCase(), name, ...features].join("-");
  const [typical, slowest] = [270, 190].map((oscillator) =>
    check(title, board.recording, { module: "16x2", oscillator }),
  );
  return { title, framesMs, repaintMs, typical, slowest };
}

/** @param {import("./tools.js").Report} report */
const describe = ({ findings }) =>
  findings.map(({ rule, severity }) => `${rule} (${severity})`).join(", ");

/** @param {import("./tools.js").Report} report */
const hasError = ({ findings }) => findings.some(({ severity }) => severity === "error");

for (const Board of BOARDS) {
  for (const [bus, names] of Object.entries(PEERS)) {
    test(`a repaint on the ${Board.name}, by ${bus}`, () => {
      const ours = ["lcd", "screen"].flatMap((layer) =>
        [["told"], []].map((features) => measure(`${bus}-textlcd-${layer}`, Board, features)),
      );
      const peers = names.map((name) => measure(`${bus}-${name}`, Board));
      printTable(
        ["Program", "Repaint, ms", "Findings at 270 kHz", "At 190 kHz"],
        [...ours, ...peers].map(({ title, repaintMs, typical, slowest }) => [
          title,
          repaintMs.toFixed(2),
          describe(typical),
          describe(slowest),
        ]),
      );

      for (const { title, repaintMs, slowest } of ours) {
        assert.ok(repaintMs <= (LIMITS_MS[title] ?? Infinity), `${title}: ${repaintMs} ms`);
        assert.deepEqual(slowest.findings, [], title);
        assert.deepEqual(slowest.rows, LAST_FRAME, title);
      }
      for (const { title, typical } of peers) {
        if (!hasError(typical)) assert.deepEqual(typical.rows, LAST_FRAME, title);
      }
    });
  }
}

test("a small flush on the Uno takes time in proportion to what changed", () => {
  const runs = Object.keys(PEERS).flatMap((bus) =>
    [["told"], ["told", "font"]].map((features) =>
      measure(`${bus}-textlcd-updates`, Uno, features),
    ),
  );
  printTable(
    ["Program", "Nothing drawn, ms", "The same text drawn", "Two characters changed"],
    runs.map(({ title, framesMs }) => [title, ...framesMs.map((ms) => ms.toFixed(2))]),
  );

  for (const { title, framesMs, slowest } of runs) {
    assert.deepEqual(slowest.findings, [], title);
    assert.deepEqual(slowest.rows, ["The quick brown", "fox limps over 1"], title);
    const limits = [0.15, 0.9, title.includes("gpio") ? 0.7 : 2.0];
    assert.ok(
      framesMs.every((ms, frame) => ms <= limits[frame]),
      `${title}: ${framesMs} ms`,
    );
  }
});
