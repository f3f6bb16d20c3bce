// Shows an explanation as a tree that unfolds.

import { button, html } from "./dom";
import type { Position, Reason, Rule } from "./protocol";

/** What each kind of explanation says about its text. The kinds are those of the library's Explanation, and "too-deep". */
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
  "not-chosen": "It is allowed, but was not chosen",
  conflict: "These constraints conflict, and none of them can be spared.",
  unfinished: "These constraints conflict.",
  "rule-conflict": "The rules conflict without any constraint.",
  constraint: "",
  instance: "",
  satisfiable: "The program has an answer.",
};

/** How many levels are unfolded at first. The others are built on demand. */
const openLevels = 2;

export function placeLink(position: Position, goTo: (position: Position) => void, label = `line ${position.line}`): HTMLElement {
  return button({ class: "place" }, () => goTo(position), label);
}

export function drawReason(reason: Reason, goTo: (position: Position) => void, level = 0): HTMLElement {
  const { kind, text, rule, bindings, because } = reason;
  const phrase = kind === "absent" && because.length === 0 ? "is false: it is no fact, and no rule can derive it" : (phrases[kind] ?? kind);
  const line = [
    text !== "" && html("code", { class: "subject" }, text),
    phrase !== "" && html("span", { class: `phrase ${kind}` }, ` ${phrase} `),
    rule && kind !== "instance" && html("span", { class: "rule" }, placeLink(rule.position, goTo), " ", html("code", {}, rule.text)),
    bindings !== "" && html("span", { class: "bindings" }, "with ", html("code", {}, bindings)),
  ];
  if (because.length === 0) return html("div", { class: "reason" }, ...line);
  const details = html("details", { class: "reason" }, html("summary", {}, ...line));
  const unfold = (): void => {
    if (details.childElementCount > 1) return;
    details.append(html("div", { class: "because" }, ...because.map((child) => drawReason(child, goTo, level + 1))));
  };
  details.addEventListener("toggle", unfold);
  details.open = level < openLevels;
  if (details.open) unfold();
  return details;
}

/** Returns the rules that an explanation starts from: its own, or else those just below it. */
export function leadingRules({ rule, because }: Reason): Rule[] {
  return rule ? [rule] : because.flatMap((child) => (child.rule ? [child.rule] : []));
}
