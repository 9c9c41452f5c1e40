// The examples that the page offers. The build runs this, and records each capture from a sketch.

import { readFileSync } from "node:fs";

import { flash, initSync } from "../engine-js/engine.js";
import type { Board, Example, Examples } from "./types.ts";
import { Sketch } from "./worker/sketch.ts";

const RECORDED_S = 2;
const REVERSED: Board = { on: "pins", pins: { RS: "12", E: "11", D4: "2", D5: "3", D6: "4", D7: "5" } };
const AT_3F: Board = { on: "i2c", backpack: "ywrobot", address: 0x3f };

function recorded({ title, isFaulty, name, text, board, slowest }: Example): Example {
  const options = { name, module: "", rom: "", board: board ?? null, slowest: slowest ?? false };
  const sketch = new Sketch(flash(Buffer.from(text)), options);
  while (sketch.seconds < RECORDED_S) sketch.step();
  return { title, isFaulty, name: name.replace(".hex", ".vcd"), text: sketch.desk.recording(sketch.uno.cycles) };
}

export function examples(engine: Uint8Array<ArrayBuffer>): Examples {
  initSync({ module: engine });
  const sketch = (title: string, isFaulty: boolean, file: string, more: Partial<Example> = {}): Example => {
    const name = `${file}.hex`;
    return { title, isFaulty, name, text: readFileSync(`dist/sketches/${name}`, "utf8"), ...more };
  };
  const alike = [
    sketch("On pins", false, "boiler"),
    sketch("On I2C", false, "clock"),
    sketch("Odd signs", true, "println"),
    sketch("A digit too many", true, "countdown"),
    sketch("Garbage", true, "boiler", { board: REVERSED }),
  ];
  const name = "missing-letters.vcd";
  return {
    sketches: [
      ...alike,
      sketch("A row of blocks", true, "clock", { board: AT_3F }),
      sketch("Missing letters", true, "hasty", { slowest: true }),
    ],
    captures: [
      ...alike.map(recorded),
      { title: "Missing letters", isFaulty: true, name, text: readFileSync(`../docs/samples/${name}`, "utf8") },
    ],
  };
}
