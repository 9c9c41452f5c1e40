// The panel for typed text.

import { typed } from "../../engine-js/engine.js";
import type { Chosen, Example, Letter, Typed } from "../types.ts";
import { offerExamples, offerModules } from "./choices.ts";
import { box, hex, make, part, say, showError, showGlass } from "./dom.ts";
import { GlyphEditor } from "./glyph.ts";

interface TextExample extends Pick<Example, "title" | "isFaulty" | "text"> {
  rom?: string;
}

const OWN_GLYPH = "①";
const EXAMPLES: TextExample[] = [
  { title: "Accents", isFaulty: false, text: `Żółć 21.5°C\nRéveil 6:30 ${OWN_GLYPH}` },
  { title: "Cyrillic", isFaulty: false, rom: "0t", text: "Привет, мир!\nДавление 748 мм" },
  { title: "Kana", isFaulty: false, text: "コンニチハ\nオンド 21°C" },
  { title: "Cyrillic on the usual ROM", isFaulty: true, text: "Идёт подогрев\nЖдите 5 минут" },
  { title: "Letters that no ROM has", isFaulty: true, text: "你好 Hello\nC:\\temp ~5€ 🙂" },
];

function chip(letter: Letter): HTMLElement {
  const detail =
    letter.fate === "rom" ? letter.codes.map(hex).join(" ") : letter.fate === "replaced" ? `as ${letter.by}` : "";
  return make("li", {}, make("bdi", {}, letter.letter), make("span", { className: "small" }, detail));
}

export class TextPanel {
  readonly #text = part("text-input", HTMLTextAreaElement);
  readonly #chosen: () => Chosen = offerModules("text");
  readonly #glyph = new GlyphEditor(() => this.#draw());
  readonly #mark = offerExamples("text", EXAMPLES, (example) => this.#open(example));

  constructor() {
    box("text-options").oninput = () => {
      this.#mark();
      this.#draw();
    };
    box("glyph-insert").onclick = () => {
      this.#text.setRangeText(OWN_GLYPH, this.#text.selectionStart, this.#text.selectionEnd, "end");
      this.#draw();
    };
    this.#open(EXAMPLES[0]);
  }

  #open(example: TextExample): void {
    part("text-options", HTMLFormElement).reset();
    this.#mark(example);
    this.#text.value = example.text;
    part("text-rom", HTMLSelectElement).value = example.rom ?? "";
    this.#draw();
  }

  #draw(): void {
    const font = part("text-font", HTMLInputElement).checked;
    const options = { ...this.#chosen(), text: this.#text.value.normalize(), font, glyph: this.#glyph.rows };
    try {
      this.#show(JSON.parse(typed(JSON.stringify(options))) as Typed);
      showError("text-error");
    } catch (error) {
      showError("text-error", (error as Error).message);
    }
  }

  #show({ glass, rom, letters, isCut }: Typed): void {
    showGlass("text-glass", glass);
    say("text-rom-name", rom);
    box("text-cut").hidden = !isCut;
    for (const fate of ["rom", "drawn", "replaced"]) {
      const chips = letters.filter((letter) => letter.fate === fate).map(chip);
      box(`letters-${fate}`).replaceChildren(...chips);
    }
  }
}
