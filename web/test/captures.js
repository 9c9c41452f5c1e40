// Captures of a host that drives an HD44780U, written as VCD. Times are in nanoseconds.

/** @typedef {{ rs: number, byte: number, wait?: number, pulse?: number }} Write */

/** @type {(byte: number, wait?: number) => Write} */
export const instruction = (byte, wait) => ({ rs: 0, byte, wait });

/** @type {(text: string) => Write[]} */
export const text = (text) => [...text].map((letter) => ({ rs: 1, byte: letter.charCodeAt(0) }));

/** Four-bit, two lines, off, Clear, left to right, on. */
export const SET_UP = [0x28, 0x08, 0x01, 0x06, 0x0c].map((byte) => instruction(byte, 3e6));

class Dump {
  /** @param {string[]} names @param {number} level */
  constructor(names, level) {
    const wires = names.map((name, index) => `$var wire 1 w${index} ${name} $end`);
    this.lines = ["$comment Acquisition with 8/8 channels at 100 MHz $end", "$timescale 1 ns $end", ...wires];
    this.lines.push("$enddefinitions $end");
    this.now = 0;
    /** @type {number[]} */
    this.levels = [];
    this.hold(
      names.map(() => level),
      50e6,
    );
  }

  /** @param {number[]} levels @param {number} time */
  hold(levels, time) {
    const changes = levels.flatMap((level, index) => (level === this.levels[index] ? [] : `${level}w${index}`));
    this.lines.push(`#${this.now} ${changes.join(" ")}`);
    this.levels = levels;
    this.now += time;
  }

  toString() {
    return `${this.lines.join("\n")}\n#${this.now}\n`;
  }
}

/**
 * Each strobe of the datasheet's start-up, and then of the writes.
 * @param {Write[]} writes
 */
function strobes(writes) {
  return [
    ...[3, 3, 3, 2].map((nibble) => ({ rs: 0, nibble, wait: 5e6, pulse: 1000 })),
    ...writes.flatMap(({ rs, byte, wait = 60_000, pulse = 1000 }) => [
      { rs, nibble: byte >> 4, wait: 1000, pulse },
      { rs, nibble: byte & 15, wait, pulse: 1000 },
    ]),
  ];
}

/** @param {Write[]} writes */
export function parallel(writes, names = ["RS", "E", "D4", "D5", "D6", "D7"]) {
  const dump = new Dump(names, 0);
  for (const { rs, nibble, wait, pulse } of strobes(writes)) {
    const data = [0, 1, 2, 3].map((bit) => (nibble >> bit) & 1);
    dump.hold([rs, 0, ...data], 500);
    dump.hold([rs, 1, ...data], pulse);
    dump.hold([rs, 0, ...data], wait);
  }
  return String(dump);
}

/**
 * Through the usual PCF8574 board, from a host that changes RS and E in one write.
 * @param {Write[]} writes
 */
export function backpack(writes) {
  const dump = new Dump(["SDA", "SCL"], 1);
  for (const { rs, nibble, wait } of strobes(writes)) {
    const outputs = (nibble << 4) | 0x08 | rs;
    dump.hold([0, 1], 5000);
    dump.hold([0, 0], 1000);
    for (const byte of [0x27 << 1, outputs | 0x04, outputs]) {
      for (let place = 8; place >= 0; place--) {
        const bit = ((byte << 1) >> place) & 1;
        dump.hold([bit, 0], 4000);
        dump.hold([bit, 1], 5000);
        dump.hold([bit, 0], 1000);
      }
    }
    dump.hold([0, 1], 5000);
    dump.hold([1, 1], wait + 5000);
  }
  return String(dump);
}
