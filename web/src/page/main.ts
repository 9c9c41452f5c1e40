// Starts the engine, and leads each file and each click on a tab to its panel.

import start, { isForAChip } from "../../engine-js/engine.js";
import type { Examples } from "../types.ts";
import { CapturePanel } from "./capture.ts";
import { box, part, showError } from "./dom.ts";
import { SketchPanel } from "./sketch.ts";
import { TextPanel } from "./text.ts";

const PANELS = ["sketch", "capture", "text"];
/** Enough of a file to tell a sketch from a capture. */
const HEAD_BYTES = 256;

/** The build puts these in the page, compressed and in base 64. */
function unpack(id: string): Response {
  const packed = Uint8Array.from(atob(box(id).textContent), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip")));
}

function reveal(panel: string): void {
  for (const other of PANELS) {
    box(other).hidden = other !== panel;
    Object.assign(box(`${other}-tab`), { ariaSelected: String(other === panel), tabIndex: other === panel ? 0 : -1 });
  }
}

function connectTabs(select: (panel: string) => void): void {
  PANELS.forEach((panel, index) => {
    const places: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
    box(`${panel}-tab`).onclick = box(`${panel}-tab`).onfocus = () => select(panel);
    box(`${panel}-tab`).onkeydown = ({ key }) => {
      if (key in places) box(`${PANELS.at(places[key] % PANELS.length)}-tab`).focus();
    };
  });
}

function connectFiles(open: (file: File) => Promise<void>): void {
  const [input, veil] = [part("file", HTMLInputElement), box("veil")];
  const take = (files?: FileList | null): void => {
    const [file] = files ?? [];
    showError("page-error");
    if (file) open(file).catch(() => showError("page-error", `${file.name}: it cannot be read. Is it a folder?`));
  };
  input.onchange = () => {
    take(input.files);
    input.value = "";
  };
  addEventListener("dragenter", ({ dataTransfer }) => (veil.hidden = !dataTransfer?.types.includes("Files")));
  veil.ondragleave = () => (veil.hidden = true);
  addEventListener("dragover", (event) => veil.hidden || event.preventDefault());
  addEventListener("drop", (event) => {
    veil.hidden = true;
    if (event.dataTransfer?.files.length) event.preventDefault();
    take(event.dataTransfer?.files);
  });
}

async function main(): Promise<void> {
  const engine = await WebAssembly.compile(await unpack("engine").arrayBuffer());
  await start({ module_or_path: engine });
  const examples = (await unpack("examples").json()) as Examples;
  const sketch = new SketchPanel(engine, examples.sketches);
  const capture = new CapturePanel(engine, examples.captures);
  new TextPanel();
  const select = (panel: string): void => {
    reveal(panel);
    sketch.setSeen(panel === "sketch");
  };
  connectTabs(select);
  connectFiles(async (file) => {
    const isSketch = isForAChip(file.name, new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer()));
    select(isSketch ? "sketch" : "capture");
    await (isSketch ? sketch : capture).open(file);
  });
  part("file", HTMLInputElement).disabled = false;
  select(PANELS[0]);
}

main().catch((error: Error) =>
  showError("page-error", `This page needs a browser from 2023 or later.\n${error.message}`),
);
