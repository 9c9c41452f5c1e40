// The one job that a panel has under way, in a worker of its own.

import type { News, Order } from "../types.ts";

/** The build puts the worker's script here. */
declare const WORKER_SCRIPT: string;

const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

export class Job {
  #worker?: Worker;
  #isIdle = false;
  readonly #hear: (news: News) => void;

  constructor(hear: (news: News) => void) {
    this.#hear = hear;
  }

  /** Cancels the last one. */
  start(order: Order): void {
    if (!this.#isIdle) this.cancel();
    const worker = (this.#worker ??= new Worker(script));
    this.#isIdle = false;
    const hear = (news: News): void => {
      if (worker === this.#worker) this.#hear(news);
    };
    worker.onmessage = ({ data }: MessageEvent<News>) => hear(data);
    worker.onerror = (event) => {
      event.preventDefault();
      hear({ is: "error", message: event.message });
    };
    this.send(order);
  }

  send(order: Order): void {
    this.#worker?.postMessage(order);
  }

  /** Says that the job is done. Its worker is kept, as the next job starts sooner in it. */
  finish(): void {
    this.#isIdle = true;
  }

  cancel(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}
