// The examples, unchanged, on simulated chips and the slowest display that its maker allows.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Pico } from "./pico.js";
import { build, check } from "./tools.js";
import { Uno } from "./uno.js";

const GENERIC = { module: "16x2", oscillator: 190 };
const BACKPACK = { i2cTarget: 0x27 };

/**
 * Gives what the display shows, which must come with no finding and no cause.
 * @param {string} name
 * @param {Uno | Pico} board
 */
function display(name, board, module = GENERIC) {
  const report = check(name, board.recording, module);
  assert.deepEqual([report.findings, report.diagnosis], [[], []]);
  return report;
}

test("Uno, parallel", () => {
  const program = build("uno", "parallel", Uno.target);
  const uno = new Uno(program, { pins: { RS: 12, E: 11, D4: 5, D5: 4, D6: 3, D7: 2 } });
  uno.run(1500);
  assert.deepEqual(display("uno-parallel", uno).rows, ["Hello, Uno!", "Up for 1 s"]);
});

test("Uno, backpack", () => {
  const program = build("uno", "backpack", Uno.target);
  const uno = new Uno(program, BACKPACK);
  uno.run(1500);
  assert.deepEqual(display("uno-backpack", uno).rows, ["Ciepła woda 42°C", "████████▍"]);

  const [statics, stack] = [program.staticRam, uno.stackPeak()];
  console.log(`flash ${program.flash}, static RAM ${statics}, deepest stack ${stack}`);
  assert.ok(statics + stack <= Uno.ramBytes / 2, "less than half of the RAM is free");
});

test("Uno, menu", () => {
  const [next, down, up] = [2, 3, 4];
  const program = build("uno", "menu", Uno.target);
  const uno = new Uno(program, BACKPACK);
  /** @param {number[]} buttons */
  const press = (...buttons) => {
    for (const button of buttons) {
      for (const high of [false, true]) {
        uno.setInput(button, high);
        uno.run(100);
      }
    }
  };
  for (const button of [next, down, up]) uno.setInput(button, true);
  uno.run(300);

  press(up, up, down);
  assert.deepEqual(display("uno-menu", uno).rows, ["Target       1/3", "      21°C"]);
  press(next);
  assert.deepEqual(display("uno-menu", uno).rows, ["Fan          2/3", "████████"]);
});

test("Pico, SPI", () => {
  const program = build("pico", "pico", Pico.target);
  const pico = new Pico(program, { pins: { CSB: 17, RS: 20 }, spi: true });
  pico.run(1300);
  const { rows } = display("pico-spi", pico, { module: "RC1602B4-LLH-JWV", oscillator: 380 });
  assert.deepEqual(rows, ["ｺﾝﾆﾁﾊ Pico", "Up for 1 s"]);
});

test("Pico, Embassy", () => {
  const program = build("pico-embassy", "pico-embassy", Pico.target);
  const pico = new Pico(program, { ...BACKPACK, pins: { LED: 25 } });
  pico.run(12_500);
  const time = ["█▔█ █▔█･  █ ⚌⚌█", "█▂█ █▂█･  █ █▂▂"];
  assert.deepEqual(display("pico-embassy", pico).rows, time, "00:12");

  const blinks = pico.recording.edges("LED");
  const longestMs = Math.max(...blinks.slice(1).map((time, index) => time - blinks[index])) / 1e6;
  assert.ok(blinks.length > 120 && longestMs < 101, "the display held up the other task");
});
