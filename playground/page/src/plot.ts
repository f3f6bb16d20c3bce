// Plots how the cost of an optimisation and its bound have closed in on each other.

import { scale, ticks } from "./axis";
import { html, svg } from "./dom";
import type { Point, Search } from "./search";

const height = 130;

/** The level worth plotting is the highest at which anything has moved. */
function levelOf(points: Point[]): number {
  const first = points[0]?.costs ?? [];
  return Math.max(
    first.findIndex((cost, level) => points.some(({ costs }) => costs[level] !== cost)),
    0,
  );
}

/** Returns the card with the plot, and a dot for the answer with the given number. */
export function drawPlot({ costs, bounds, seconds, objective }: Search, number: number, width: number): HTMLElement {
  const level = levelOf([...costs, ...bounds]);
  const levels = costs[0]?.costs.length ?? 1;
  const value = (point: Point): number => Number(objective.written(point.costs, level));
  const values = [...costs, ...bounds].map(value);
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const amounts = ticks(low, high, 4, 1);
  const left = 20 + 7 * Math.max(1, ...amounts.map((amount) => String(amount).length));
  const [x, y] = [scale(0, seconds, left, width - 24), scale(low, high, height - 28, 14)];
  const steps = (style: string, points: Point[]): SVGElement | undefined => {
    const moves = points.map((point, i) =>
      i === 0 ? `M ${x(point.seconds)} ${y(value(point))}` : `H ${x(point.seconds)} V ${y(value(point))}`,
    );
    return points.length > 0 ? svg("path", { class: style, d: `${moves.join(" ")} H ${x(seconds) + 8}` }) : undefined;
  };
  const key = (style: string, label: string, point?: Point): HTMLElement | undefined =>
    point && html("span", { class: `note ${style}` }, `${label} ${String(objective.written(point.costs, level))}`);
  const shown = costs[number - 1];
  const picture = svg(
    "svg",
    { width, height, role: "img", "aria-label": "The best answer and the bound over time" },
    ...amounts.flatMap((amount) => [
      svg("line", { class: "ruling", x1: left, x2: width - 16, y1: y(amount), y2: y(amount) }),
      svg("text", { class: "tick", x: left - 8, y: y(amount), "text-anchor": "end" }, String(amount)),
    ]),
    ...ticks(0, seconds, width / 110, 0.001).map((time) =>
      svg("text", { class: "tick", x: x(time), y: height - 12, "text-anchor": "middle" }, `${time} s`),
    ),
    steps("bound", bounds),
    steps("cost", costs),
    shown && svg("circle", { cx: x(shown.seconds), cy: y(value(shown)), r: 4 }),
  );
  const title = objective.noun(level, levels) + (levels > 1 ? ` ${level + 1} of ${levels}` : "");
  const header = html("header", {}, html("h3", {}, title), key("cost", "— best", costs.at(-1)), key("bound", "- - bound", bounds.at(-1)));
  return html("section", { class: "card plot", "aria-label": "The course of the optimisation" }, header, picture);
}
