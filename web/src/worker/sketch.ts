// A sketch on an Uno, started afresh whenever the desk has fitted other hardware.

import { Desk } from "../../engine-js/engine.js";
import type { SketchOptions } from "../types.ts";
import { CPU_HZ, Uno } from "./uno.ts";

const STEP_CYCLES = CPU_HZ / 1000;

export class Sketch {
  readonly desk: Desk;
  uno: Uno;
  readonly #flash: Uint8Array;

  constructor(flash: Uint8Array, options: SketchOptions) {
    this.#flash = flash;
    this.desk = new Desk(JSON.stringify(options));
    this.uno = new Uno(flash, this.desk);
  }

  get seconds(): number {
    return this.uno.cycles / CPU_HZ;
  }

  /** Runs for a millisecond, and says whether it then had to start afresh. */
  step(): boolean {
    this.uno.run(STEP_CYCLES);
    const restarts = this.desk.wantsRestart(this.uno.cycles);
    if (restarts) this.uno = new Uno(this.#flash, this.desk);
    return restarts;
  }
}
