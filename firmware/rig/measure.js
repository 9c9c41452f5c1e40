// Builds and runs the programs of firmware/measure.

import { Pico } from "./pico.js";
import { build } from "./tools.js";
import { Uno } from "./uno.js";

/** @typedef {typeof Uno | typeof Pico} Board */

export const BOARDS = [Pico, Uno];
const BACKPACK = { i2cTarget: 0x27, pins: { FRAME: 10 } };
const GPIO = { pins: { RS: 2, E: 3, D4: 6, D5: 7, D6: 8, D7: 9, FRAME: 10 } };
const FRAMES = 3;
const TIME_LIMIT_NS = 2e9;

/**
 * @param {string} name
 * @param {Board} Board
 * @param {string[]} features
 */
export function buildProgram(name, Board, features = []) {
  return build("measure", name, Board.target, features);
}

/**
 * Runs a program until it has painted its frames.
 * @param {string} name
 * @param {Board} Board
 * @param {string[]} features
 */
export function runProgram(name, Board, features = []) {
  const program = buildProgram(name, Board, features);
  const board = new Board(program, name.startsWith("gpio-") ? GPIO : BACKPACK);
  while (board.recording.edges("FRAME").length <= FRAMES) {
    if (board.now() > TIME_LIMIT_NS) throw new Error(`${name} does not finish on ${Board.name}`);
    board.run(1);
  }
  const edges = board.recording.edges("FRAME");
  const framesMs = edges.slice(1).map((end, frame) => (end - edges[frame]) / 1e6);
  // The first frame is left out, as a driver may still be waiting for its start-up to end.
  return { program, board, framesMs, repaintMs: (framesMs[1] + framesMs[2]) / 2 };
}
