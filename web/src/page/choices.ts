// The controls that several panels have: a module, a ROM and a row of examples.

import { catalogue } from "../../engine-js/engine.js";
import type { Catalogue, Chosen, Example } from "../types.ts";
import { box, make, part } from "./dom.ts";

export const known = (): Catalogue => JSON.parse(catalogue()) as Catalogue;

const ROMS: Record<string, string> = {
  a00: "Japanese, the usual one",
  "0a": "Japanese",
  rw1063: "Japanese",
  a02: "European",
  "0b": "Western European",
  "0t": "Cyrillic",
  "0d": "Japanese and European",
};

/** Fills a panel's lists of modules and ROMs, and returns a way to read them. */
export function offerModules(panel: string): () => Chosen {
  const [module, rom] = ["module", "rom"].map((name) => part(`${panel}-${name}`, HTMLSelectElement));
  const { sizes, parts, roms } = known();
  const group = (label: string, names: string[]): HTMLElement =>
    make("optgroup", { label }, ...names.map((name) => new Option(name)));
  module.append(group("Sizes", sizes), group("Parts", parts));
  rom.append(new Option("The module's own", ""), ...roms.map((name) => new Option(`${name}: ${ROMS[name]}`, name)));
  return () => ({ module: module.value, rom: rom.value });
}

/** Makes a button for each example. The returned function marks the one that is open, if any is. */
export function offerExamples<T extends Pick<Example, "title" | "isFaulty">>(
  panel: string,
  examples: T[],
  open: (example: T) => void,
): (example?: T) => void {
  const buttons = examples.map((example) => make("button", { onclick: () => open(example) }, example.title));
  const row = (label: string, isFaulty: boolean): HTMLElement =>
    make(
      "div",
      { className: "line", role: "group", ariaLabel: `${label} examples` },
      make("span", { className: "small" }, label),
      ...buttons.filter((_, index) => examples[index].isFaulty === isFaulty),
    );
  box(`${panel}-examples`).append(row("Working", false), row("Faulty", true));
  return (opened) => buttons.forEach((button, index) => (button.ariaPressed = String(examples[index] === opened)));
}

export const fileOf = (example: Example): File => new File([example.text], example.name);
