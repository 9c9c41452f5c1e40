/* global formatMoment */
/* exported StepList */

/** The instruction list. Only the rows in view exist, so its length costs nothing. */
class StepList {
  /**
   * @param {HTMLElement} box
   * @param {Step[]} steps
   * @param {(index: number) => Finding[]} findingsAt
   * @param {(index: number) => void} choose
   */
  constructor(box, steps, findingsAt, choose) {
    this.box = box;
    this.steps = steps;
    this.findingsAt = findingsAt;
    this.choose = choose;
    this.selected = 0;
    /** @type {Map<number, HTMLElement>} */
    this.rows = new Map();
    this.rowHeight = parseFloat(getComputedStyle(box).getPropertyValue("--row"));
    this.sheet = box.appendChild(document.createElement("div"));
    this.sheet.style.height = `${steps.length * this.rowHeight}px`;

    box.addEventListener("scroll", () => this.draw());
    box.addEventListener("keydown", (event) => this.onKey(event));
    new ResizeObserver(() => this.select(this.selected)).observe(box);
  }

  /** @param {number} index */
  select(index) {
    this.selected = index;
    const { box, rowHeight } = this;
    const top = index * rowHeight;
    const margin = Math.min(2 * rowHeight, (box.clientHeight - rowHeight) / 2);
    const lowest = top + rowHeight + margin - box.clientHeight;
    box.scrollTop = Math.min(top - margin, Math.max(lowest, box.scrollTop));
    this.draw();
    box.setAttribute("aria-activedescendant", `step-${index}`);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const page = Math.floor(this.box.clientHeight / this.rowHeight);
    const all = this.steps.length;
    const move = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -all, End: all }[event.key];
    if (move) {
      event.preventDefault();
      this.choose(this.selected + move);
    }
  }

  /** A row that stays in view is left in place, since replacing it would lose a click in progress. */
  draw() {
    const first = Math.max(0, Math.floor(this.box.scrollTop / this.rowHeight) - 5);
    const end = Math.min(this.steps.length, first + Math.ceil(this.box.clientHeight / this.rowHeight) + 10);
    for (const [index, row] of this.rows) {
      if (index < first || index >= end) {
        row.remove();
        this.rows.delete(index);
      }
    }
    for (let index = end - 1; index >= first; index--) {
      const row = this.rows.get(index) ?? this.sheet.insertBefore(this.row(index), this.rows.get(index + 1) ?? null);
      row.setAttribute("aria-selected", String(index === this.selected));
      this.rows.set(index, row);
    }
  }

  /** @param {number} index */
  row(index) {
    const step = this.steps[index];
    const findings = this.findingsAt(index);
    const row = document.createElement("div");
    row.id = `step-${index}`;
    row.title = step.text;
    row.className = findings[0]?.severity ?? (step.byte === undefined ? "gap" : "");
    row.style.top = `${index * this.rowHeight}px`;
    row.setAttribute("role", "option");
    row.setAttribute("aria-posinset", String(index + 1));
    row.setAttribute("aria-setsize", String(this.steps.length));
    row.addEventListener("click", () => this.choose(index));
    for (const text of [
      formatMoment(step.ns),
      step.byte?.toString(16).toUpperCase().padStart(2, "0"),
      step.text,
      findings[0]?.rule,
    ]) {
      row.appendChild(document.createElement("span")).textContent = text ?? "";
    }
    return row;
  }
}
