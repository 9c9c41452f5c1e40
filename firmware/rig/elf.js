// What a built program holds.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

const PT_LOAD = 1;
const PF_WRITE = 2;

/** A little-endian 32-bit ELF file. */
export class Elf {
  /** @param {string} path */
  constructor(path) {
    const file = readFileSync(path);
    const [table, stride, count] = [
      file.readUInt32LE(28),
      file.readUInt16LE(42),
      file.readUInt16LE(44),
    ];
    this.segments = Array.from({ length: count }, (_, index) => {
      const [type, offset, , address, stored, size, flags] = Array.from({ length: 7 }, (_, word) =>
        file.readUInt32LE(table + index * stride + 4 * word),
      );
      return { type, address, size, flags, bytes: file.subarray(offset, offset + stored) };
    }).filter(({ type }) => type === PT_LOAD);

    const listing = execFileSync("nm", ["--demangle", "--print-size", path], { encoding: "utf8" });
    this.symbols = [...listing.matchAll(/^(\w{8}) (?:(\w{8}) )?\w (.*)$/gm)].map(
      ([, value, size = "0", name]) => ({
        name,
        value: parseInt(value, 16),
        size: parseInt(size, 16),
      }),
    );
  }

  /** Bytes of code and constants. */
  get flash() {
    return this.segments.reduce((sum, { bytes }) => sum + bytes.length, 0);
  }

  /** Bytes of RAM that are taken before the program starts. On AVR this includes constants. */
  get staticRam() {
    return this.segments.reduce((sum, { flags, size }) => sum + (flags & PF_WRITE ? size : 0), 0);
  }

  /**
   * @param {Uint8Array} flash
   * @param {number} start The address of `flash[0]`.
   */
  load(flash, start) {
    for (const { address, bytes } of this.segments) {
      if (bytes.length > 0) flash.set(bytes, address - start);
    }
  }
}
