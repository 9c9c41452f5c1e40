// A logic analyser.

/** The changes of some named wires. Times are in nanoseconds. */
export class Recording {
  /** @type {Map<string, {time: number, high: boolean}[]>} */
  #wires = new Map();

  /**
   * Starts to record a wire, and returns the function that sets its level.
   * @param {string} name
   * @param {boolean} idle Its level at time 0.
   * @returns {(time: number, high: boolean) => void}
   */
  wire(name, idle) {
    const changes = [{ time: 0, high: idle }];
    this.#wires.set(name, changes);
    return (time, high) => {
      if (high !== changes.at(-1)?.high) changes.push({ time: Math.round(time), high });
    };
  }

  /** @param {string} name */
  edges(name) {
    return (this.#wires.get(name) ?? []).slice(1).map(({ time }) => time);
  }

  toVcd() {
    const wires = [...this.#wires].map(([name, changes], index) => ({
      name,
      changes,
      id: String.fromCharCode(33 + index),
    }));
    const lines = [
      "$timescale 1 ns $end",
      ...wires.map(({ name, id }) => `$var wire 1 ${id} ${name} $end`),
      "$enddefinitions $end",
    ];
    const changes = wires.flatMap(({ changes, id }) => changes.map((one) => ({ ...one, id })));
    let now = -1;
    for (const { time, high, id } of changes.sort((a, b) => a.time - b.time)) {
      if (time > now) lines.push(`#${(now = time)}`);
      lines.push(`${Number(high)}${id}`);
    }
    return lines.join("\n") + "\n";
  }
}
