// A repaint by textlcd and by its peers, on the same chip, HAL and delay.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BOARDS, runProgram } from "./measure.js";
import { printTable } from "./table.js";
import { check } from "./tools.js";

const LAST_FRAME = ["The quick brown", "fox jumps over 1"];
const PEERS = {
  gpio: ["liquid-crystal", "lcd1602-driver", "lcd", "hd44780-driver"],
  backpack: ["i2c-character-display", "liquid-crystal", "hd44780-driver"],
};

/**
 * @param {string} name
 * @param {import("./measure.js").Board} Board
 * @param {string[]} features
 */
function race(name, Board, features = []) {
  const { board, repaintMs } = runProgram(name, Board, features);
  const title = [Board.name.toLowerCase(), name, ...features].join("-");
  const [typical, slowest] = [270, 190].map((oscillator) =>
    check(title, board.recording, { module: "16x2", oscillator }),
  );
  return { title, repaintMs, typical, slowest };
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
        [["told"], []].map((features) => race(`${bus}-textlcd-${layer}`, Board, features)),
      );
      const peers = names.map((name) => race(`${bus}-${name}`, Board));
      printTable(
        ["Program", "Repaint, ms", "Findings at 270 kHz", "At 190 kHz"],
        [...ours, ...peers].map(({ title, repaintMs, typical, slowest }) => [
          title,
          repaintMs.toFixed(2),
          describe(typical),
          describe(slowest),
        ]),
      );

      for (const { title, slowest } of ours) {
        assert.deepEqual(slowest.findings, [], title);
        assert.deepEqual(slowest.rows, LAST_FRAME, title);
      }
      for (const { title, repaintMs, typical } of peers) {
        if (hasError(typical)) continue;
        assert.deepEqual(typical.rows, LAST_FRAME, title);
        const ratio = ours[0].repaintMs / repaintMs;
        assert.ok(ratio < 1, `textlcd takes ${ratio.toFixed(3)} times as long as ${title}`);
      }
    });
  }
}
