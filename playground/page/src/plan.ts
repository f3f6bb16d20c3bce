// Shows the plan. Its text is for people and may change, so only the first line of each paragraph is read.

import { html, note } from "./dom";
import type { Mark } from "./marks";
import { programName, type Position } from "./protocol";
import { placeLink } from "./reasons";

const layers: Record<string, string> = {
  fixed: "follows from the facts",
  ground: "grounded for the search",
  lazy: "never grounded, checked on candidates",
  output: "computed for each answer",
};

export interface Step {
  details: string;
  /** Missing from a paragraph that is not about one rule. */
  placed?: { position: Position; layer: string; text: string };
}

export function readPlan(plan: string): Step[] {
  const paragraphs = plan.trim().split("\n\n").filter(Boolean);
  return paragraphs.map((paragraph) => {
    const [first, line, column, layer = "", text = ""] = /^[^:\n]+:(\d+):(\d+): (\w+) +(.*)\n?/.exec(paragraph) ?? [];
    if (first === undefined) return { details: paragraph };
    const position = { file: programName, line: Number(line), column: Number(column) };
    return { placed: { position, layer, text }, details: paragraph.slice(first.length).replace(/^ {2}/gm, "") };
  });
}

export function planMarks(steps: Step[]): Mark[] {
  return steps.flatMap(({ placed }) => (placed ? [{ position: placed.position, style: `layer ${placed.layer}` }] : []));
}

export function drawPlan(steps: Step[], goTo: (position: Position) => void): HTMLElement {
  if (steps.length === 0) return note("The program has only facts.");
  const badge = (layer: string): HTMLElement => html("span", { class: `badge layer ${layer}` }, layer);
  const legend = Object.entries(layers).map(([layer, meaning]) => html("span", {}, badge(layer), ` ${meaning}`));
  const drawStep = ({ placed, details }: Step): HTMLElement =>
    html(
      "section",
      { class: "card step" },
      placed && html("header", {}, badge(placed.layer), html("code", {}, placed.text), placeLink(placed.position, goTo)),
      html("pre", {}, details),
    );
  return html("div", {}, html("div", { class: "legend note" }, ...legend), ...steps.map(drawStep));
}
