// Draws intervals as a Gantt chart.

import { scale, ticks } from "./axis";
import { clickable, svg } from "./dom";
import { scheduleOf, type Interval } from "./intervals";
import { distinct, hues, shortened, type Relation } from "./relation";
import type { View } from "./views";
import { zoomable } from "./zoom";

const maxIntervals = 1000;
const width = 600;
const laneHeight = 30;
const letterWidth = 7.2;
const maxLabel = 16;

export function ganttView(
  relation: Relation,
  find: (signature: string) => Relation | undefined,
  onAtom: (atom: string) => void,
): View | undefined {
  const schedule = relation.count <= maxIntervals ? scheduleOf(relation, find) : undefined;
  return schedule && { label: "Gantt", preferred: schedule.certain, draw: () => drawGantt(schedule.intervals, onAtom) };
}

const nameOf = ({ keys }: Interval): string => keys.map((key) => shortened(key, maxLabel)).join(" ");

/** Returns the lane of each interval: the trait with the fewest values that never has two intervals at once, such as a machine. */
function lanesOf(intervals: Interval[]): string[] {
  const byStart = intervals.toSorted((a, b) => a.start - b.start || a.end - b.end);
  const separates = (trait: number): boolean => {
    const ends = new Map<string | undefined, number>();
    return byStart.every(({ traits, start, end }) => start >= (ends.get(traits[trait]) ?? start) && ends.set(traits[trait], end));
  };
  const choices = (intervals[0]?.traits ?? []).flatMap((_, trait) =>
    separates(trait) ? [intervals.map(({ traits }) => traits[trait] ?? "")] : [],
  );
  // Among equals the last wins, since what the facts add is more likely a resource than the atom's own key.
  const [fewest] = choices.reverse().sort((a, b) => new Set(a).size - new Set(b).size);
  return fewest ?? intervals.map((interval) => nameOf(interval) || interval.atom);
}

function drawGantt(intervals: Interval[], onAtom: (atom: string) => void): HTMLElement {
  const laneOf = lanesOf(intervals);
  const lanes = distinct(laneOf);
  const left = 22 + letterWidth * Math.max(...lanes.map((lane) => shortened(lane, maxLabel).length));
  const [low, high] = [Math.min(...intervals.map(({ start }) => start)), Math.max(...intervals.map(({ end }) => end))];
  const x = scale(low, high, left, width - 20);
  const top = (lane: string): number => 28 + laneHeight * lanes.indexOf(lane);
  const bottom = 28 + laneHeight * lanes.length;
  const hue = hues(intervals.map(({ keys }) => keys[0] ?? ""));
  const drawTask = (interval: Interval, i: number): SVGElement => {
    const { atom, start, end, keys } = interval;
    const [y, length] = [top(laneOf[i] ?? ""), Math.max(x(end) - x(start), 3)];
    const room = Math.floor((length - 4) / (letterWidth - 0.5));
    const task = svg(
      "g",
      { class: "task", role: "button", "data-atom": atom, style: hue(keys[0] ?? "") },
      svg("title", {}, `${atom}: from ${start} to ${end}`),
      svg("rect", { x: x(start), y: y + 3, width: length, height: laneHeight - 6, rx: 4 }),
      room > 2 && svg("text", { x: x(start) + length / 2, y: y + laneHeight / 2 }, shortened(nameOf(interval), room)),
    );
    return clickable(task, () => onAtom(atom));
  };
  const rulings = ticks(low, high, 8, 1).flatMap((time) => [
    svg("line", { class: "ruling", x1: x(time), x2: x(time), y1: 24, y2: bottom + 2 }),
    svg("text", { class: "tick", x: x(time), y: 14, "text-anchor": "middle" }, String(time)),
  ]);
  const labels = lanes.map((lane) =>
    svg(
      "text",
      { class: "lane", x: left - 10, y: top(lane) + laneHeight / 2, "text-anchor": "end" },
      svg("title", {}, lane),
      shortened(lane, maxLabel),
    ),
  );
  return zoomable(
    svg("svg", { class: "gantt", viewBox: `0 0 ${width} ${bottom + 8}` }, ...rulings, ...labels, ...intervals.map(drawTask)),
    width,
  );
}
