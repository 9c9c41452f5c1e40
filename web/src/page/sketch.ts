// The panel for a compiled Arduino sketch.

import { flash, mostOfASketch } from "../../engine-js/engine.js";
import type { Chosen, Example, Found, Frame, News, Verdict } from "../types.ts";
import { BoardForm } from "./board.ts";
import { fileOf, offerExamples, offerModules } from "./choices.ts";
import { box, part, say, sentence, showError, showGlass } from "./dom.ts";
import { Job } from "./job.ts";
import { ReportView } from "./report.ts";
import { showVerdict } from "./verdict.ts";

const SERIAL_KEPT = 20_000;
/** Most sketches have started their display by then. */
const PATIENCE_S = 3;
const LOOKING = "Looking for the display on the pins and on the I2C bus.";
const WATCHING = "Watching what the sketch sends.";
const NOT_FOUND =
  "The sketch has not started a display so far. It may be waiting for a sensor, a button or serial input. " +
  "Only the display is wired to this Uno.";

export class SketchPanel {
  readonly #engine: WebAssembly.Module;
  readonly #job = new Job((news) => this.#hear(news));
  readonly #report = new ReportView("sketch-report");
  readonly #form = new BoardForm();
  readonly #chosen: () => Chosen = offerModules("sketch");
  readonly #slowest = part("slowest", HTMLInputElement);
  readonly #mark: (example?: Example) => void;
  #file?: File;
  #sketch?: { name: string; flash: Uint8Array };
  #found: Found | null = null;
  #verdict?: Verdict;
  #isPaused = false;

  constructor(engine: WebAssembly.Module, examples: Example[]) {
    this.#engine = engine;
    this.#mark = offerExamples("sketch", examples, (example) => void this.open(fileOf(example), example));
    box("sketch-options").onchange = box("reset").onclick = () => this.#reset();
    box("pause").onclick = () => this.#setPaused(!this.#isPaused);
    box("serial-form").onsubmit = (event) => {
      const input = part("serial-input", HTMLInputElement);
      event.preventDefault();
      this.#job.send({ do: "send", text: `${input.value}\n` });
      input.value = "";
    };
    void this.open(fileOf(examples[0]), examples[0]);
  }

  async open(file: File, example?: Example): Promise<void> {
    this.#mark(example);
    part("sketch-options", HTMLFormElement).reset();
    this.#form.board = example?.board ?? null;
    this.#slowest.checked = example?.slowest ?? false;
    [this.#file, this.#sketch] = [file, undefined];
    try {
      const bytes = new Uint8Array(await file.slice(0, mostOfASketch()).arrayBuffer());
      if (file !== this.#file) return;
      this.#sketch = { name: file.name, flash: flash(bytes) };
      this.#reset();
    } catch (error) {
      this.#fail(`${file.name}: ${(error as Error).message}`);
    }
  }

  /** Out of sight, the sketch leaves the processor to the other panels. */
  setSeen(isSeen: boolean): void {
    if (!this.#isPaused) this.#job.send({ do: isSeen ? "resume" : "hold" });
  }

  #reset(): void {
    if (!this.#sketch) return;
    const { name, flash } = this.#sketch;
    const options = { ...this.#chosen(), name, board: this.#form.board, slowest: this.#slowest.checked };
    this.#job.start({ do: "run", engine: this.#engine, flash, options });
    showError("sketch-error");
    showError("sketch-failure");
    say("sketch-name", name);
    box("sketch").classList.remove("failed", "empty");
    this.#setPaused(false);
    this.#forget();
  }

  #forget(): void {
    [this.#found, this.#verdict] = [null, undefined];
    say("serial", "");
    say("found", "");
    showVerdict(undefined, LOOKING);
  }

  #setPaused(isPaused: boolean): void {
    this.#isPaused = isPaused;
    say("pause", isPaused ? "Resume" : "Pause");
    box("pause-hint").hidden = isPaused;
    this.#report.clear();
    this.#job.send({ do: isPaused ? "pause" : "resume" });
  }

  #hear(news: News): void {
    if (news.is === "error") this.#fail(news.message);
    if (news.is === "restart") this.#forget();
    if (news.is === "frame") this.#draw(news);
    if (news.is === "verdict") this.#verdict = news.verdict;
    if (news.is === "report" && this.#isPaused) {
      this.#judge(PATIENCE_S);
      this.#report.show(this.#sketch?.name ?? "", news.report, news.vcd);
    }
  }

  #draw({ glass, serial, found, seconds, speed }: Frame): void {
    if (glass) showGlass("sketch-glass", glass);
    if (serial) this.#print(serial);
    say(
      "sketch-time",
      `${seconds.toFixed(1)} s${speed < 0.9 && seconds > 1 ? `, at ${speed.toFixed(1)} of real speed` : ""}`,
    );
    box("sketch-time").dataset.speed = String(speed);
    if (found && found.words !== this.#found?.words && !this.#form.board) {
      say("found", sentence(`the sketch drives ${found.words}`));
      this.#form.suggest(found.board);
    }
    this.#found = found;
    this.#judge(seconds);
  }

  #judge(seconds: number): void {
    const isLate = seconds >= PATIENCE_S;
    const isWorthShowing = this.#found ?? ((isLate || this.#form.board) && this.#verdict?.diagnosis.length);
    const remarks = this.#verdict?.notes.filter(({ topic }) => topic === "program") ?? [];
    const notFound = [NOT_FOUND, ...remarks.map(({ message }) => sentence(message))].join(" ");
    showVerdict(isWorthShowing ? this.#verdict : undefined, this.#found ? WATCHING : isLate ? notFound : LOOKING);
  }

  #print(text: string): void {
    const log = box("serial");
    const isAtEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 20;
    log.textContent = (log.textContent + text.replaceAll("\r", "")).slice(-SERIAL_KEPT);
    if (isAtEnd) log.scrollTop = log.scrollHeight;
  }

  #fail(message: string): void {
    this.#job.cancel();
    this.#report.clear();
    box("sketch").classList.add(this.#sketch ? "failed" : "empty");
    // While wires are being exchanged the form is impossible for a moment, and must stay where it is.
    showError(this.#sketch ? "sketch-failure" : "sketch-error", message);
  }
}
