// Small helpers for the document. Text goes in only as text.

import type { Glass } from "../types.ts";

export function part<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${id}`);
}

export const box = (id: string): HTMLElement => part(id, HTMLElement);

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Leaves text that is there already alone, so that a screen reader does not say it again. */
export function say(id: string, text: string): void {
  if (box(id).textContent !== text) box(id).textContent = text;
}

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1) + ".";

export const hex = (byte: number): string => `0x${byte.toString(16).toUpperCase().padStart(2, "0")}`;

export function showGlass(id: string, { svg, rows }: Glass): void {
  const image = part(id, HTMLImageElement);
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  image.alt =
    rows
      .map((row) => row.trimEnd())
      .join("\n")
      .trimEnd() || "A blank display";
}

/** With no message, it takes the last one away. */
export function showError(id: string, message?: string): void {
  box(id).hidden = message === undefined;
  box(id).textContent = message ?? "";
}
