// What the program writes into the page, for the type checker.

interface Data {
  glass: Glass;
  /** The dots of each cell that is ever shown, a number a row; null where it is not driven. */
  shapes: (number[] | null)[];
  /** Each row that is ever shown. Its cells are indices into `shapes`. */
  rows: { text: string; cells: number[] }[];
  /** Each set of colours that the glass ever has. */
  palettes: { background: string; unlit: string; lit: string }[];
  steps: Step[];
  /** When each cause first showed. */
  causes: number[];
  findings: Finding[];
}

/** Lengths are in micrometres, across and down. */
interface Glass {
  window: [number, number];
  active: [number, number];
  cellPitch: [number, number];
  dotPitch: [number, number];
  dot: [number, number];
}

interface Step {
  ns: number;
  text: string;
  /** Absent for the start, the end, and a stretch that was left out. */
  byte?: number;
  /** The glass afterwards, as indices into `Data.rows`. */
  rows: number[];
  /** An index into `Data.palettes`. */
  palette: number;
}

interface Finding {
  rule: string;
  severity: string;
  ns: number;
  wave: Wave;
}

/** Times are in picoseconds from the finding's own. */
interface Wave {
  lanes: { pin: string; source: string; concerned: boolean; changes: [number, string][] }[];
  /** The stretch whose changes were kept. */
  kept: [number, number];
  /** Where the stretch to be marked begins, and for a timing limit how long it should have been. */
  span: { from: number; required: number | null };
}
