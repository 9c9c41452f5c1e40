/* global StepList, WaveView, countUpTo, drawGlass, formatMoment */

/** While playing, a step is shown for as long as it lasted, within these milliseconds. */
const PLAY = { shortest: 40, longest: 700 };

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
function part(id, kind) {
  const element = document.getElementById(id);
  if (element instanceof kind) return element;
  throw new Error(`the page has no ${id}`);
}

/** @type {Data} */
const data = JSON.parse(part("data", HTMLScriptElement).text);
const { steps, findings } = data;
const last = steps.length - 1;
const slider = part("slider", HTMLInputElement);
const playButton = part("play", HTMLButtonElement);

/** The step that a moment belongs to: the first that is latched at it or after it. */
const stepAt = (/** @type {number} */ ns) => Math.min(last, Math.max(1, countUpTo(steps, ns - 1)));
const findingSteps = findings.map(({ ns }) => stepAt(ns));
const findingsAt = (/** @type {number} */ step) => findings.filter((_, index) => findingSteps[index] === step);
const list = new StepList(part("list", HTMLElement), steps, findingsAt, choose);
let timer = 0;

/** @param {number} wanted */
function show(wanted) {
  const index = Math.min(last, Math.max(0, wanted));
  const step = steps[index];
  slider.valueAsNumber = index;
  slider.setAttribute("aria-valuetext", `${formatMoment(step.ns)}: ${step.text}`);
  part("now", HTMLOutputElement).value = formatMoment(step.ns);
  part("rows", HTMLElement).textContent = step.rows.map((row) => data.rows[row].text).join("\n");
  drawGlass(part("glass", HTMLCanvasElement), data, step);
  list.select(index);
}

/** @param {number} index */
function choose(index) {
  clearTimeout(timer);
  timer = 0;
  playButton.textContent = "Play";
  show(index);
}

/** @param {number} index */
function playFrom(index) {
  if (index >= last) return choose(last);
  show(index);
  const lasted = (steps[index + 1].ns - steps[index].ns) / 1e6;
  timer = window.setTimeout(() => playFrom(index + 1), Math.min(PLAY.longest, Math.max(PLAY.shortest, lasted)));
  playButton.textContent = "Pause";
}

slider.max = String(last);
slider.addEventListener("input", () => choose(slider.valueAsNumber));
part("back", HTMLButtonElement).addEventListener("click", () => choose(list.selected - 1));
part("on", HTMLButtonElement).addEventListener("click", () => choose(list.selected + 1));
playButton.addEventListener("click", () => (timer ? choose(list.selected) : playFrom(list.selected % last)));

const goTo = part("go-to", HTMLInputElement);
goTo.addEventListener("change", () => {
  // The list rounds its times to 100 ns.
  if (goTo.value) choose(countUpTo(steps, goTo.valueAsNumber * 1e6 + 50) - 1);
});

/**
 * @param {string} id
 * @param {number} step
 */
function leadTo(id, step) {
  part(id, HTMLButtonElement).addEventListener("click", () => {
    choose(step);
    list.box.focus();
  });
}

data.causes.forEach((ns, index) => leadTo(`cause-${index}`, stepAt(ns)));
findings.forEach((finding, index) => {
  new WaveView(part(`wave-${index}`, HTMLElement), finding.wave);
  leadTo(`show-${index}`, findingSteps[index]);
  const mark = document.createElement("span");
  mark.className = finding.severity;
  mark.title = finding.rule;
  mark.style.left = `${(100 * findingSteps[index]) / last}%`;
  part("marks", HTMLElement).prepend(mark);
});

part("glass", HTMLElement).hidden = false;
part("rows", HTMLElement).className = "unseen";
show(last);
