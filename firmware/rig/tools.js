// The compiler and the `textlcd` program.

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Elf } from "./elf.js";

const firmware = resolve(import.meta.dirname, "..");
// One folder for every package, so that they share `core` and the HALs.
const targetDir = resolve(process.env.CARGO_TARGET_DIR ?? join(firmware, "target"));
const textlcd = process.env.TEXTLCD ?? resolve(firmware, "../target/debug/textlcd");

/**
 * Builds one program of a package under firmware/.
 * @param {string} folder
 * @param {string} name
 * @param {string} target
 * @param {string[]} features
 */
export function build(folder, name, target, features = []) {
  const options = ["--locked", "--quiet", "--bin", name, `--features=${features}`];
  execFileSync(join(firmware, "rig/cross"), ["build", target, ...options], {
    cwd: join(firmware, folder),
    env: { ...process.env, CARGO_TARGET_DIR: targetDir },
    stdio: "pipe",
  });
  return new Elf(join(targetDir, target, "release", target === "avr-none" ? `${name}.elf` : name));
}

/**
 * @typedef {object} Report
 * @property {string[]} rows Without trailing spaces.
 * @property {number[][]} codes
 * @property {{cause: string, message: string}[]} diagnosis
 * @property {{rule: string, severity: string, message: string}[]} findings
 */

/**
 * Saves a recording as NAME.vcd, and has `textlcd check` replay it on a module that got its power
 * together with the chip.
 * @param {string} name
 * @param {import("./recording.js").Recording} recording
 * @param {{module: string, oscillator: number}} display
 * @returns {Report}
 */
export function check(name, recording, { module, oscillator }) {
  const file = join(targetDir, "recordings", `${name}.vcd`);
  mkdirSync(join(file, ".."), { recursive: true });
  writeFileSync(file, recording.toVcd());
  const options = [`--module=${module}`, `--oscillator=${oscillator}`, "--power-on=0"];
  const run = spawnSync(textlcd, ["check", file, "--format=json", ...options], {
    encoding: "utf8",
  });
  if (run.status !== 0 && run.status !== 1) throw run.error ?? new Error(run.stderr);
  /** @type {Report} */
  const report = JSON.parse(run.stdout);
  return { ...report, rows: report.rows.map((row) => row.trimEnd()) };
}
