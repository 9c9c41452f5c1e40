// Keeps a sketch in step with real time, and tells the page what it does.

import type { Written } from "../../engine-js/engine.js";
import type { Found, Glass, News, Report, Verdict } from "../types.ts";
import type { Sketch } from "./sketch.ts";

const FRAME_MS = 30;
/** After a hold-up, the sketch makes up for no more than this. */
const MOST_BEHIND_MS = 200;
/** A verdict waits for the display to rest, unless it has not done so for this long. */
const LONGEST_DRAWING_S = 2;
/** Text that is written before the display or its light is switched on is no fault yet. */
const FIRST_VERDICT_S = 1;
/** Verdicts take at most this share of the time, and come at most twice a second. */
const VERDICT = { share: 0.1, intervalMs: 500 };

export function taken(written: Written): Report {
  const report = { json: written.json, html: written.html ?? "", neededNotes: written.notes };
  written.free();
  return report;
}

const verdictOf = ({ json, neededNotes }: Report): Verdict => ({ ...(JSON.parse(json) as Verdict), neededNotes });

export class Player {
  readonly #sketch: Sketch;
  readonly #tell: (news: News) => void;
  /** A timer would wait 4 ms at least, which a sketch that is behind cannot spare. */
  readonly #atOnce = new MessageChannel();
  #timer?: ReturnType<typeof setTimeout>;
  #isRunning = false;
  #decoder = new TextDecoder();
  /** The real time at which the sketch's own was zero. */
  #zero = 0;
  #spent = { simulated: 0, real: 0 };
  #traffic = 0;
  #judged = { traffic: -1, seconds: 0, next: 0 };

  constructor(sketch: Sketch, tell: (news: News) => void) {
    [this.#sketch, this.#tell] = [sketch, tell];
    this.#atOnce.port1.onmessage = () => this.#play();
  }

  resume(): void {
    if (this.#isRunning) return;
    this.#isRunning = true;
    this.#zero = performance.now() - this.#sketch.seconds * 1000;
    this.#play();
  }

  hold(): void {
    this.#isRunning = false;
  }

  /** Holds, and writes the whole report. */
  pause(): void {
    const { desk, uno } = this.#sketch;
    this.hold();
    const report = taken(desk.examine(uno.cycles, true));
    this.#tell({ is: "verdict", verdict: verdictOf(report) });
    this.#tell({ is: "report", report, vcd: desk.recording(uno.cycles) });
  }

  send(text: string): void {
    this.#sketch.uno.typed.push(...new TextEncoder().encode(text));
  }

  #play(): void {
    clearTimeout(this.#timer);
    if (!this.#isRunning) return;
    const [sketch, start] = [this.#sketch, performance.now()];
    this.#zero = Math.max(this.#zero, start - sketch.seconds * 1000 - MOST_BEHIND_MS);
    const ahead = (): number => sketch.seconds * 1000 - (performance.now() - this.#zero);
    while (ahead() < FRAME_MS && performance.now() - start < FRAME_MS) {
      if (sketch.step()) this.#restarted();
      this.#spent.simulated += 1;
    }
    this.#judge();
    this.#draw();
    this.#spent.real += performance.now() - start;
    if (ahead() > 0) this.#timer = setTimeout(() => this.#play(), ahead());
    else this.#atOnce.port2.postMessage(null);
  }

  #restarted(): void {
    [this.#zero, this.#decoder] = [performance.now() - MOST_BEHIND_MS, new TextDecoder()];
    this.#judged = { traffic: -1, seconds: 0, next: 0 };
    this.#tell({ is: "restart" });
  }

  #draw(): void {
    const { desk, uno, seconds } = this.#sketch;
    const glass = desk.glass(uno.cycles);
    this.#tell({
      is: "frame",
      glass: glass === undefined ? undefined : (JSON.parse(glass) as Glass),
      serial: this.#decoder.decode(Uint8Array.from(uno.printed.splice(0)), { stream: true }),
      found: JSON.parse(desk.found()) as Found | null,
      seconds,
      speed: this.#spent.simulated / Math.max(1, this.#spent.real),
    });
  }

  #judge(): void {
    const [{ desk, uno, seconds }, start] = [this.#sketch, performance.now()];
    const isAtRest = this.#traffic === desk.traffic();
    this.#traffic = desk.traffic();
    const isOverdue = seconds - this.#judged.seconds > LONGEST_DRAWING_S;
    const isDue = isOverdue || (isAtRest && this.#traffic !== this.#judged.traffic);
    if (!isDue || seconds < FIRST_VERDICT_S || start < this.#judged.next) return;
    const report = taken(desk.examine(uno.cycles, false));
    const rest = Math.max(VERDICT.intervalMs, (performance.now() - start) / VERDICT.share);
    this.#judged = { traffic: this.#traffic, seconds, next: start + rest };
    this.#tell({ is: "verdict", verdict: verdictOf(report) });
  }
}
