// The panel for a logic analyser's file.

import type { Chosen, Example, News } from "../types.ts";
import { fileOf, offerExamples, offerModules } from "./choices.ts";
import { box, part, say, showError } from "./dom.ts";
import { Job } from "./job.ts";
import { ReportView } from "./report.ts";

/** The whole file has to be in memory twice. */
const LARGEST_MB = 500;
const KEPT_MB = 50;

export class CapturePanel {
  readonly #engine: WebAssembly.Module;
  readonly #job = new Job((news) => this.#hear(news));
  readonly #report = new ReportView("capture-report");
  readonly #chosen: () => Chosen = offerModules("capture");
  readonly #form = part("capture-options", HTMLFormElement);
  readonly #progress = part("capture-progress", HTMLProgressElement);
  readonly #mark: (example?: Example) => void;
  #file: File;

  constructor(engine: WebAssembly.Module, examples: Example[]) {
    this.#engine = engine;
    this.#file = fileOf(examples[0]);
    this.#mark = offerExamples("capture", examples, (example) => this.open(fileOf(example), example));
    this.#form.onchange = () => this.#check();
    this.#form.onsubmit = (event) => event.preventDefault();
    box("capture-cancel").onclick = () => this.#fail(`${this.#file.name}: the check was cancelled`);
    this.open(this.#file, examples[0]);
  }

  open(file: File, example?: Example): void {
    this.#file = file;
    this.#mark(example);
    this.#form.reset();
    this.#check();
  }

  #check(): void {
    const file = this.#file;
    this.#report.clear();
    if (file.size > LARGEST_MB * 1e6) {
      return this.#fail(
        `${file.name}: this page takes files of up to ${LARGEST_MB} MB\nThe program, textlcd check, reads larger ones.`,
      );
    }
    showError("capture-error");
    say("capture-reading", `Reading ${file.name}`);
    this.#progress.removeAttribute("value");
    box("capture-busy").hidden = false;
    const options = { ...this.#chosen(), pins: part("capture-pins", HTMLInputElement).value };
    performance.mark("begun");
    this.#job.start({ do: "check", engine: this.#engine, file, options });
  }

  #hear(news: News): void {
    if (news.is === "progress") this.#progress.value = news.share;
    if (news.is === "error") this.#fail(news.message);
    if (news.is === "report") {
      performance.measure("check", "begun");
      // A worker never gives its memory back.
      if (this.#file.size > KEPT_MB * 1e6) this.#job.cancel();
      this.#job.finish();
      box("capture-busy").hidden = true;
      this.#report.show(this.#file.name, news.report);
    }
  }

  #fail(message: string): void {
    this.#job.cancel();
    box("capture-busy").hidden = true;
    showError("capture-error", message);
  }
}
