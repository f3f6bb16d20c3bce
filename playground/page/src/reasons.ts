// Shows an explanation as a tree that unfolds.

import type { Objective } from "./costs";
import { button, gradually, html } from "./dom";
import { programName, type Position, type Reason, type Rule } from "./protocol";

/** What each kind of explanation says about its text. The kinds are those of the library's Explanation, with "too-deep" and "given". */
const phrases: Record<string, string> = {
  fact: "is a fact",
  derived: "is derived",
  chosen: "is chosen",
  external: "is external",
  holds: "holds",
  repeated: "is explained above",
  omitted: "(not shown)",
  "too-deep": "holds; ask why to go on from here",
  absent: "is false",
  blocked: "fails",
  "not-chosen": "This rule allows it, but does not force it",
  "external-false": "is external, and declared false",
  conflict: "These constraints conflict, and none of them can be spared.",
  unfinished: "These constraints conflict. The search for a smaller set was stopped.",
  "rule-conflict": "The rules conflict without any constraint.",
  constraint: "",
  instance: "",
  satisfiable: "The program has an answer.",
  added: "becomes true",
  removed: "becomes false",
  source: "",
  given: "Given these:",
};

const blank: Reason = { kind: "", text: "", bindings: "", costs: [], unproven: false, sentence: "", because: [] };

/** How many levels are unfolded at first. The others are built on demand. */
const openLevels = 2;
const reasonsAtOnce = 50;

export function placeLink(position: Position, goTo: (position: Position) => void): HTMLElement {
  const label = `${position.file === programName ? "" : position.file + ", "}line ${position.line}`;
  return button({ class: "place" }, () => goTo(position), label);
}

/** What it takes to draw a reason. */
export interface Setting {
  goTo: (position: Position) => void;
  objective: Objective;
}

function phraseOf({ kind, costs, unproven, sentence, because }: Reason, objective: Objective): string {
  if (kind === "absent" && because.length === 0) return "is false: it is no fact, and no rule can derive it";
  if (kind === "impossible" && because.length === 0) return "No answer has it: whatever is chosen, no rule derives it.";
  if (kind === "impossible")
    return `No answer has it, because it conflicts with these${unproven ? ", of which some may be to spare" : ""}:`;
  if (kind === "constraint" && unproven) return "perhaps";
  const changes = because.length > 0 ? " It differs in these atoms:" : "";
  if (kind === "as-good") return "Another answer has it, and is as good." + changes;
  if (kind !== "costlier" && kind !== "cheaper") return phrases[kind] ?? sentence;
  const subject = unproven ? "The best answer with it that was found in time" : "The best answer with it";
  return `${subject} is ${kind === "cheaper" ? "better" : "worse"} (${objective.change(costs)}).${changes}`;
}

export function drawReason(reason: Reason, setting: Setting, level = 0): HTMLElement {
  const { kind, text, rule, bindings, given = [] } = reason;
  const because = given.length > 0 ? [...reason.because, { ...blank, kind: "given", because: given }] : reason.because;
  const phrase = phraseOf(reason, setting.objective);
  const line = [
    text !== "" && html("code", { class: "subject" }, text),
    phrase !== "" && html("span", { class: `phrase ${kind}` }, ` ${phrase} `),
    rule &&
      kind !== "instance" &&
      html("span", { class: "rule" }, placeLink(rule.position, setting.goTo), " ", html("code", {}, rule.text)),
    bindings !== "" && html("span", { class: "bindings" }, "with ", html("code", {}, bindings)),
  ];
  if (because.length === 0) return html("div", { class: "reason" }, ...line);
  const details = html("details", { class: "reason" }, html("summary", {}, ...line));
  const unfold = (): void => {
    if (details.childElementCount > 1) return;
    details.append(gradually(html("div", { class: "because" }), because, reasonsAtOnce, (child) => drawReason(child, setting, level + 1)));
  };
  details.addEventListener("toggle", unfold);
  details.open = level < openLevels;
  if (details.open) unfold();
  return details;
}

/** Returns the rules that an explanation starts from: its own, or else the first on each branch below it. */
export function leadingRules({ kind, rule, because }: Reason): Rule[] {
  return rule && kind !== "source" ? [rule] : because.flatMap(leadingRules);
}
