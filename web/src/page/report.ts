// Shows the page that `check --html` writes, in a frame of its own height, and offers it for saving.

import type { Report } from "../types.ts";
import { box, make } from "./dom.ts";

export class ReportView {
  readonly #box: HTMLElement;
  #links: HTMLAnchorElement[] = [];
  #observer?: ResizeObserver;

  constructor(id: string) {
    this.#box = box(id);
  }

  show(name: string, { json, html }: Report, vcd?: string): void {
    this.clear();
    const link = (label: string, extension: string, text: string): HTMLAnchorElement =>
      make("a", { download: `${name}.${extension}`, href: URL.createObjectURL(new Blob([text])) }, label);
    this.#links = [link("Report as a page", "html", html), link("Report as JSON", "json", json)];
    if (vcd) this.#links.push(link("Wires as VCD", "vcd", vcd));
    const frame = make("iframe", { title: "The report", srcdoc: html, onload: () => this.#fit(frame) });
    this.#box.append(frame, make("p", { className: "line small" }, "Save:", ...this.#links));
  }

  clear(): void {
    this.#links.splice(0).forEach((link) => URL.revokeObjectURL(link.href));
    this.#observer?.disconnect();
    this.#box.replaceChildren();
  }

  #fit(frame: HTMLIFrameElement): void {
    const inner = frame.contentDocument;
    if (!inner) return;
    inner.documentElement.classList.add("framed");
    this.#observer = new ResizeObserver(() => (frame.style.height = `${inner.body.offsetHeight + 1}px`));
    this.#observer.observe(inner.body);
    frame.className = "fitted";
    // A file that is dragged over the frame is for the page too.
    inner.addEventListener("dragenter", ({ dataTransfer }) =>
      dispatchEvent(new DragEvent("dragenter", { dataTransfer })),
    );
  }
}
