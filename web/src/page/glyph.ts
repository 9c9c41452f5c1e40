// An editor for one custom glyph, with its bytes in three languages.

import { box, make, say } from "./dom.ts";

const [WIDTH, HEIGHT] = [5, 8];
const BELL = [0x04, 0x0e, 0x0e, 0x0e, 0x1f, 0x00, 0x04, 0x00];
const MOVES: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -WIDTH, ArrowDown: WIDTH };
const LANGUAGES: Record<string, (bytes: string) => string> = {
  rust: (bytes) => `const GLYPH: [u8; 8] = [${bytes}];`,
  c: (bytes) => `uint8_t glyph[8] = {${bytes}};`,
  python: (bytes) => `glyph = (${bytes})`,
};

export class GlyphEditor {
  /** From the top, with bit 4 on the left. */
  rows = [...BELL];
  readonly #dots: HTMLButtonElement[];
  readonly #changed: () => void;

  constructor(changed: () => void) {
    this.#changed = changed;
    this.#dots = Array.from({ length: WIDTH * HEIGHT }, (_, index) => this.#dot(index));
    box("dots").append(...this.#dots);
    box("glyph-clear").onclick = () => this.#change(() => 0);
    box("glyph-invert").onclick = () => this.#change((bits) => bits ^ 0x1f);
    for (const language of Object.keys(LANGUAGES)) {
      const code = box(`glyph-${language}`);
      box(`copy-${language}`).onclick = () => {
        // Where the clipboard is refused, the selection is ready for the user's own copying.
        getSelection()?.selectAllChildren(code);
        navigator.clipboard.writeText(code.textContent).catch(() => undefined);
      };
    }
    this.#draw();
  }

  #dot(index: number): HTMLButtonElement {
    const [row, col] = [Math.floor(index / WIDTH), index % WIDTH];
    return make("button", {
      ariaLabel: `Row ${row + 1}, dot ${col + 1}`,
      // The grid is one stop for Tab, and the arrows move within it.
      tabIndex: index === 0 ? 0 : -1,
      onclick: () => this.#change((bits, at) => (at === row ? bits ^ (0x10 >> col) : bits)),
      onfocus: () => this.#dots.forEach((dot, at) => (dot.tabIndex = at === index ? 0 : -1)),
      onkeydown: (event) => {
        if (!(event.key in MOVES)) return;
        event.preventDefault();
        this.#dots[index + MOVES[event.key]]?.focus();
      },
    });
  }

  #change(row: (bits: number, index: number) => number): void {
    this.rows = this.rows.map(row);
    this.#draw();
    this.#changed();
  }

  #draw(): void {
    const binary = this.rows.map((bits) => bits.toString(2).padStart(WIDTH, "0"));
    [...binary.join("")].forEach((bit, index) => (this.#dots[index].ariaPressed = String(bit === "1")));
    const bytes = binary.map((bits) => `0b${bits}`).join(", ");
    for (const [language, write] of Object.entries(LANGUAGES)) say(`glyph-${language}`, write(bytes));
  }
}
