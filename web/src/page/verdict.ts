// The diagnosis of a running sketch, in short.

import type { Verdict } from "../types.ts";
import { box, make, sentence } from "./dom.ts";

const NEXT_STEPS =
  "If your real display differs from this one, say how it is really wired. If it is blank or all blocks, " +
  "turn its contrast trimmer from end to end. If it loses letters, try the slowest oscillator.";

function card(tone: string, name: string, ...paragraphs: HTMLElement[]): HTMLElement {
  const title = make("div", { className: "line" }, make("h3", {}, name), make("span", { className: "badge" }, tone));
  return make(
    "article",
    { className: `card ${tone === "cause" ? "verdict" : "finding"} ${tone}` },
    title,
    ...paragraphs,
  );
}

function cards({ diagnosis, meant, findings, neededNotes }: Verdict): HTMLElement[] {
  const cure = (help: string): HTMLElement => make("p", {}, make("strong", {}, "Cure. "), help);
  const causes = diagnosis.map(({ cause, message, help }) => card("cause", cause, make("p", {}, message), cure(help)));
  if (meant)
    causes.push(
      make(
        "div",
        { className: "card" },
        make("h2", {}, "What was meant"),
        make("pre", { id: "meant" }, meant.join("\n")),
      ),
    );
  const rules = findings.map(({ rule, severity, message }) => card(severity, rule, make("p", {}, message)));
  const good = make(
    "article",
    { className: "card finding good" },
    make("p", {}, "Nothing is wrong so far, and the sketch breaks no rule of the datasheet."),
    make("p", { className: "small" }, NEXT_STEPS),
  );
  return [
    ...([causes, rules].find((some) => some.length > 0) ?? [good]),
    ...neededNotes.map((message) => make("p", { className: "small" }, sentence(message))),
  ];
}

/** With no verdict, it shows `waiting`. */
export function showVerdict(verdict: Verdict | undefined, waiting: string): void {
  const shown = verdict ? cards(verdict) : [make("div", { className: "card" }, make("p", {}, waiting))];
  if (shown.map((it) => it.textContent).join("") !== box("verdict").textContent)
    box("verdict").replaceChildren(...shown);
}
