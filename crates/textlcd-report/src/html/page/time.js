/* exported formatSpan, formatMoment, countUpTo */

/**
 * A length of time in the unit that suits it, such as "52.6 µs".
 * @param {number} ps
 */
function formatSpan(ps) {
  const units = ["ns", "µs", "ms", "s"];
  const index = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(ps)) / 3) - 1));
  return `${Number((ps / 1000 ** (index + 1)).toPrecision(4))} ${units[index]}`;
}

/**
 * A moment on the capture's clock, always in one unit so that a list lines up.
 * @param {number} ns
 */
function formatMoment(ns) {
  return `${(ns / 1e6).toFixed(4)} ms`;
}

/**
 * How many of the steps have happened by a time.
 * @param {Step[]} steps
 * @param {number} ns
 */
function countUpTo(steps, ns) {
  let [low, high] = [0, steps.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (steps[middle].ns <= ns) low = middle + 1;
    else high = middle;
  }
  return low;
}
