// The form in which the user says how the display is really wired.

import type { Board } from "../types.ts";
import { known } from "./choices.ts";
import { box, hex, make, part } from "./dom.ts";

const NEEDED = { RS: "12", E: "11", D4: "5", D5: "4", D6: "3", D7: "2" };
const OPTIONAL = ["RW", "D0", "D1", "D2", "D3", "E2"];
const ADDRESSES = [0x20, 0x38].flatMap((first) => Array.from({ length: 8 }, (_, index) => first + index));
const USUAL: Board[] = [
  { on: "pins", pins: NEEDED },
  { on: "i2c", backpack: "ywrobot", address: 0x27 },
];

export class BoardForm {
  readonly #kind = part("board-kind", HTMLSelectElement);
  readonly #backpack = part("board-backpack", HTMLSelectElement);
  readonly #address = part("board-address", HTMLSelectElement);
  readonly #pins = new Map<string, HTMLSelectElement>();

  constructor() {
    const { backpacks, pins } = known();
    for (const name of [...Object.keys(NEEDED), ...OPTIONAL]) {
      const none = name in NEEDED ? [] : [new Option(name === "RW" ? "GND" : "none", "")];
      const select = make("select", { id: `board-${name}` }, ...none, ...pins.map((pin) => new Option(pin)));
      this.#pins.set(name, select);
      box("board-pins").append(make("div", {}, make("label", { htmlFor: select.id }, name), select));
    }
    const label = (name: string, chip: string): string =>
      `${chip} backpack: ${name === "ywrobot" ? "the usual one" : name}`;
    this.#backpack.append(
      ...backpacks.map(({ name, chip }) => new Option(label(name, chip), name)),
      new Option("Built into the module", ""),
    );
    this.#address.append(...ADDRESSES.map((address) => new Option(hex(address), String(address))));
    this.#kind.addEventListener("change", () => this.#reveal());
  }

  get board(): Board | null {
    if (this.#kind.value === "i2c")
      return { on: "i2c", backpack: this.#backpack.value, address: Number(this.#address.value) };
    const pins = Object.fromEntries([...this.#pins].map(([name, select]) => [name, select.value]));
    return this.#kind.value === "pins" ? { on: "pins", pins } : null;
  }

  set board(board: Board | null) {
    [...USUAL, board].forEach((it) => this.suggest(it));
    this.#kind.value = board?.on ?? "";
    this.#reveal();
  }

  /** Fills in the fields, so that the user has only to change what differs. */
  suggest(board: Board | null): void {
    if (board?.on === "pins")
      this.#pins.forEach((select, name) => (select.value = board.pins[name] ?? select.options[0].value));
    if (board?.on === "i2c") [this.#backpack.value, this.#address.value] = [board.backpack, String(board.address)];
  }

  #reveal(): void {
    for (const kind of ["pins", "i2c"]) box(`board-${kind}`).hidden = this.#kind.value !== kind;
  }
}
