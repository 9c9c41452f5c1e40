// A worker does one job at a time. The page cancels it by ending the worker.

import { check, initSync } from "../../engine-js/engine.js";
import type { News, Order } from "../types.ts";
import { Player, taken } from "./player.ts";
import { Sketch } from "./sketch.ts";

const tell = (news: News): void => postMessage(news);
let player: Player | undefined;

async function obey(order: Order): Promise<void> {
  switch (order.do) {
    case "check": {
      initSync({ module: order.engine });
      const bytes = new Uint8Array(await order.file.arrayBuffer());
      return tell({ is: "report", report: taken(check(order.file.name, bytes, JSON.stringify(order.options))) });
    }
    case "run":
      initSync({ module: order.engine });
      player = new Player(new Sketch(order.flash, order.options), tell);
      return player.resume();
    case "resume":
      return player?.resume();
    case "hold":
      return player?.hold();
    case "pause":
      return player?.pause();
    case "send":
      return player?.send(order.text);
  }
}

onmessage = ({ data }: MessageEvent<Order>): void => {
  obey(data).catch((error: Error) => tell({ is: "error", message: error.message }));
};
