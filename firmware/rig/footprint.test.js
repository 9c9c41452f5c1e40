// What each driver adds to a program that has only its HAL.

import assert from "node:assert/strict";
import { test } from "node:test";
import { BOARDS, buildProgram, runProgram } from "./measure.js";
import { Pico } from "./pico.js";
import { printTable } from "./table.js";
import { Uno } from "./uno.js";

// The flash limits are a tenth over 2 and 6 KiB.
const DRIVERS = [
  { title: "`Lcd`", name: "backpack-textlcd-lcd", flashLimit: 2252 },
  { title: "`Screen`", name: "backpack-textlcd-screen", flashLimit: 6758, ramLimit: 256 },
  { title: "`Screen` and font", name: "backpack-textlcd-screen", font: true, ramLimit: 256 },
  { title: "hd44780-driver", name: "backpack-hd44780-driver" },
  { title: "i2c-character-display", name: "backpack-i2c-character-display" },
];

/**
 * @param {string} name
 * @param {import("./measure.js").Board} Board
 * @param {string[]} features
 */
function weigh(name, Board, features) {
  const [empty, { program, board }] = [
    runProgram("empty", Board),
    runProgram(name, Board, features),
  ];
  const struct = program.symbols.find((symbol) => symbol.name === "driver_size");
  assert.ok(struct, `${name} does not state its driver's size`);
  return {
    flash: program.flash - empty.program.flash,
    ram: program.staticRam - empty.program.staticRam + struct.value,
    stack: board.stackPeak() - empty.board.stackPeak(),
  };
}

test("the driver keeps within its flash and RAM on Cortex-M0", () => {
  const weights = DRIVERS.map((driver) => {
    const features = driver.font ? ["font"] : [];
    const withoutHal = (/** @type {string} */ name) =>
      buildProgram(name, Pico, [...features, "no-hal"]).flash;
    return {
      ...driver,
      alone: withoutHal(driver.name) - withoutHal("empty"),
      pico: weigh(driver.name, Pico, features),
      uno: weigh(driver.name, Uno, features),
    };
  });
  printTable(
    ["Bytes", "M0 flash", "without a HAL", "RAM", "stack", "AVR flash", "RAM", "stack"],
    weights.map(({ title, alone, pico, uno }) => [
      ...[title, pico.flash, alone, pico.ram, pico.stack],
      ...[uno.flash, uno.ram, uno.stack],
    ]),
  );
  for (const { title, alone, pico, flashLimit = Infinity, ramLimit = Infinity } of weights) {
    assert.ok(Math.max(pico.flash, alone) <= flashLimit, `${title}: over ${flashLimit} of flash`);
    assert.ok(pico.ram <= ramLimit, `${title}: over ${ramLimit} of RAM`);
  }
});

/**
 * @param {string} name
 * @param {import("./measure.js").Board} Board
 */
function panicsIn(name, Board) {
  const { symbols } = buildProgram(name, Board, ["font", "no-hal"]);
  return symbols.map((symbol) => symbol.name).filter((name) => /panic|begin_unwind/.test(name));
}

for (const Board of BOARDS) {
  test(`the driver links no panic on ${Board.target}`, () => {
    assert.notDeepEqual(panicsIn("gpio-lcd1602-driver", Board), [], "a known panic went unseen");
    for (const name of ["backpack-textlcd-lcd", "backpack-textlcd-screen"]) {
      assert.deepEqual(panicsIn(name, Board), [], name);
    }
  });
}

// An Uno has no room for this program.
test("no blocking call links a panic, whatever its arguments", () => {
  assert.deepEqual(panicsIn("every-call", Pico), []);
});
