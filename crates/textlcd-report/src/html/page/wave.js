/* global formatSpan */
/* exported WaveView */

const WAVE = { left: 58, right: 12, top: 50, lane: 26, swing: 14, bottom: 24, character: 6.7 };

/** The waveform around one finding, with what was measured marked beside what is required. */
class WaveView {
  /**
   * @param {HTMLElement} figure
   * @param {Wave} wave
   */
  constructor(figure, wave) {
    this.wave = wave;
    this.svg = /** @type {SVGSVGElement} */ (figure.querySelector("svg"));
    /** The times at the two sides. */
    this.view = this.openingView();

    /** @type {Record<string, () => void>} */
    const actions = {
      "+": () => this.move(0, 0.5),
      "=": () => this.move(0, 0.5),
      "-": () => this.move(0, 2),
      0: () => this.show(this.openingView()),
      ArrowLeft: () => this.move(-0.2, 1),
      ArrowRight: () => this.move(0.2, 1),
    };
    for (const button of figure.querySelectorAll("button")) {
      button.addEventListener("click", actions[button.value]);
    }
    this.svg.addEventListener("keydown", (event) => {
      if (event.key in actions && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        actions[event.key]();
      }
    });
    this.svg.addEventListener("pointerdown", (event) => this.svg.setPointerCapture(event.pointerId));
    this.svg.addEventListener("pointermove", (event) => {
      if (event.buttons === 1) this.move(-event.movementX / this.plotWidth(), 1);
    });
    this.svg.style.height = `${WAVE.top + wave.lanes.length * WAVE.lane + WAVE.bottom}px`;
    new ResizeObserver(() => this.draw()).observe(this.svg);
  }

  /** Shows the limit with room on both sides, or else the last byte. */
  openingView() {
    const { span, lanes } = this.wave;
    if (span.required !== null) {
      const [from, to] = [Math.min(0, span.from), Math.max(0, span.from + span.required)];
      return [from - 0.6 * (to - from), to + 0.6 * (to - from)];
    }
    const clock = lanes.find(({ pin }) => pin === "E") ?? lanes.find(({ pin }) => pin.startsWith("SCL"));
    const before = (clock ?? lanes[0]).changes.slice(1).filter(([time]) => time < 0);
    // The edges of one byte: two strobes of E, or nine clocks.
    const start = before.slice(clock?.pin === "E" ? -3 : -18)[0]?.[0] ?? -1e6;
    return [2 * start, -start];
  }

  plotWidth() {
    return Math.max(1, this.svg.clientWidth - WAVE.left - WAVE.right);
  }

  /**
   * @param {number} shift A share of the view's width.
   * @param {number} scale
   */
  move(shift, scale) {
    const [from, to] = this.view;
    const [first, last] = this.wave.kept;
    const middle = (from + to) / 2 + shift * (to - from);
    const half = Math.min(Math.max(500, ((to - from) * scale) / 2), Math.max(last - first, (to - from) / 2));
    if (middle + half > first && middle - half < last) this.show([middle - half, middle + half]);
  }

  /** @param {number[]} view */
  show(view) {
    this.view = view;
    this.draw();
  }

  /**
   * Where a time is across the picture, held within the plot.
   * @param {number} time
   */
  x(time) {
    const [from, to] = this.view;
    return WAVE.left + this.plotWidth() * Math.min(1, Math.max(0, (time - from) / (to - from)));
  }

  /**
   * @param {string} tag
   * @param {Record<string, string | number>} attributes
   * @param {string} [text]
   */
  add(tag, attributes, text = "") {
    const element = document.createElementNS(this.svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
    element.textContent = text;
    return this.svg.appendChild(element);
  }

  /**
   * Shades a stretch of time.
   * @param {string} style
   * @param {number} from
   * @param {number} to
   */
  shade(style, from, to, y = WAVE.top, height = this.wave.lanes.length * WAVE.lane) {
    const width = this.x(to) - this.x(from);
    if (width > 0) this.add("rect", { class: style, x: this.x(from), y, width, height });
  }

  draw() {
    const { lanes, kept, span } = this.wave;
    this.svg.replaceChildren();
    this.drawAxis();
    this.shade("unkept", -Infinity, kept[0]);
    this.shade("unkept", kept[1], Infinity);
    const [from, to] = [Math.min(0, span.from), Math.max(0, span.from)];
    this.shade("band", from, to);
    if (span.required !== null) {
      this.drawBracket("required", span.from, span.from + span.required, 16, `needs ${formatSpan(span.required)}`);
    }
    this.drawBracket("measured", from, to, 36, span.required === null ? "here" : `got ${formatSpan(-span.from)}`);
    lanes.forEach((lane, index) => this.drawLane(lane, WAVE.top + index * WAVE.lane + 6));
  }

  drawAxis() {
    const [from, to] = this.view;
    const least = ((to - from) * 85) / this.plotWidth();
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
    const bottom = WAVE.top + this.wave.lanes.length * WAVE.lane;
    for (let tick = Math.ceil(from / step); tick * step <= to - least / 4; tick++) {
      const x = this.x(tick * step);
      this.add("line", { class: "rule", x1: x, x2: x, y1: WAVE.top, y2: bottom });
      this.add("text", { x, y: bottom + 15, "text-anchor": "middle" }, tick ? formatSpan(tick * step) : "0");
    }
  }

  /**
   * @param {string} style
   * @param {number} from
   * @param {number} to
   * @param {number} y
   * @param {string} label
   */
  drawBracket(style, from, to, y, label) {
    if (to < this.view[0] || from > this.view[1]) return;
    const [left, right] = [this.x(from), this.x(to)];
    const bottom = WAVE.top + this.wave.lanes.length * WAVE.lane;
    this.add("path", { class: style, d: `M${left} ${y}H${right}` });
    for (const time of [from, to].filter((time) => this.view[0] <= time && time <= this.view[1])) {
      this.add("path", { class: style, d: `M${this.x(time)} ${y - 5}v10` });
      this.add("path", { class: `${style} guide`, d: `M${this.x(time)} ${y}V${bottom}` });
    }
    const fitsRight = right + 8 + label.length * WAVE.character < this.svg.clientWidth;
    if (fitsRight) this.add("text", { class: style, x: right + 7, y: y + 4 }, label);
    else this.add("text", { class: style, x: right - 5, y: y - 4, "text-anchor": "end" }, label);
  }

  /**
   * @param {Wave["lanes"][number]} lane
   * @param {number} top
   */
  drawLane({ pin, source, concerned, changes }, top) {
    const style = concerned ? "concerned" : "";
    const label = this.add("text", { class: style, x: WAVE.left - 10, y: top + 11, "text-anchor": "end" }, pin);
    label.append(this.add("title", {}, source));
    let [path, high] = ["", ""];
    changes.forEach(([from, level], index) => {
      const to = changes[index + 1]?.[0] ?? this.wave.kept[1];
      if (to < this.view[0] || from > this.view[1]) return;
      const y = top + WAVE.swing * ({ 0: 1, 1: 0 }[level] ?? 0.5);
      path += `${path ? "L" : "M"}${this.x(from)} ${y}H${this.x(to)}`;
      if (level === "1") high += `M${this.x(from)} ${top}H${this.x(to)}v${WAVE.swing}H${this.x(from)}z`;
      if (level === "x") this.shade("unknown", from, to, top, WAVE.swing);
    });
    this.add("path", { class: "high", d: high });
    this.add("path", { class: `trace ${style}`, d: path });
  }
}
