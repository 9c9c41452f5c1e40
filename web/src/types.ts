// What crosses between the page, its workers and the engine.

/** A module's name and a ROM's. An empty one is left to the engine. */
export interface Chosen {
  module: string;
  rom: string;
}

export interface Catalogue {
  sizes: string[];
  parts: string[];
  roms: string[];
  backpacks: { name: string; chip: string }[];
  pins: string[];
}

export interface Glass {
  svg: string;
  rows: string[];
}

/** A report as `textlcd check` writes it, with `--format json` and with `--html`. */
export interface Report {
  json: string;
  html: string;
  /** Those of its notes that a reader needs. */
  neededNotes: string[];
}

/** The part of a report that the page shows while a sketch runs. */
export interface Verdict {
  diagnosis: { cause: string; message: string; help: string }[];
  meant: string[] | null;
  findings: { rule: string; severity: string; message: string }[];
  notes: { topic: string; message: string }[];
  neededNotes: Report["neededNotes"];
}

/** With no backpack's name, the module has I2C built in. */
export type Board = { on: "pins"; pins: Record<string, string> } | { on: "i2c"; backpack: string; address: number };

export interface Found {
  words: string;
  board: Board | null;
}

export interface SketchOptions extends Chosen {
  name: string;
  board: Board | null;
  slowest: boolean;
}

export interface Typed {
  glass: Glass;
  rom: string;
  letters: Letter[];
  isCut: boolean;
}

export type Letter = { letter: string } & (
  { fate: "rom"; codes: number[] } | { fate: "drawn" } | { fate: "replaced"; by: string }
);

/** A worker gets one of the first two, and then only the others. */
export type Order =
  | { do: "check"; engine: WebAssembly.Module; file: File; options: Chosen & { pins: string } }
  | { do: "run"; engine: WebAssembly.Module; flash: Uint8Array; options: SketchOptions }
  | { do: "pause" | "resume" | "hold" }
  | { do: "send"; text: string };

export interface Frame {
  is: "frame";
  /** Absent while it has not changed. */
  glass?: Glass;
  serial: string;
  found: Found | null;
  seconds: number;
  /** How many times faster than real time the sketch could run. */
  speed: number;
}

export type News =
  | { is: "progress"; share: number }
  | { is: "report"; report: Report; vcd?: string }
  | { is: "verdict"; verdict: Verdict }
  | { is: "restart" }
  | { is: "error"; message: string }
  | Frame;

export interface Example {
  title: string;
  isFaulty: boolean;
  name: string;
  text: string;
  board?: Board;
  slowest?: boolean;
}

export interface Examples {
  sketches: Example[];
  captures: Example[];
}
