// The engine calls this as it reads a capture.

import type { News } from "./types.ts";

const INTERVAL_MS = 50;
let last = 0;

export function reportProgress(share: number): void {
  if (performance.now() - last < INTERVAL_MS) return;
  last = performance.now();
  postMessage({ is: "progress", share } satisfies News);
}
