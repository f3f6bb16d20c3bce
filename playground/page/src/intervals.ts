// Finds the intervals that a predicate stands for.

import type { Span } from "./protocol";
import { isInteger, type Relation } from "./relation";

export interface Interval {
  atom: string;
  start: number;
  end: number;
  /** The other cells of the atom, which name the interval. */
  keys: string[];
  /** Those, and what the facts add, such as a machine. */
  traits: string[];
}

export interface Schedule {
  intervals: Interval[];
  /** The rules or the names of the columns say so, and not only the numbers. */
  certain: boolean;
}

type Binding = Map<string, string>;

const isVariable = (arg: string): boolean => /^(_\d|[_']*[A-Z])/.test(arg);

function extend(binding: Binding, args: string[], cells: string[]): Binding[] {
  const extended = new Map(binding);
  for (const [i, arg] of args.entries()) {
    const cell = cells[i] ?? "";
    if (isVariable(arg) && !extended.has(arg)) extended.set(arg, cell);
    else if ((extended.get(arg) ?? arg) !== cell) return [];
  }
  return [extended];
}

/** Joins each atom with the facts that give its length. All atoms must get exactly one. */
function joined(
  relation: Relation,
  { atoms, start, length }: Span,
  find: (signature: string) => Relation | undefined,
): Interval[] | undefined {
  const maxFacts = 5000;
  const [own, ...others] = atoms;
  if (!own || others.some(({ signature }) => (find(signature)?.count ?? Infinity) > maxFacts)) return undefined;
  const intervals: Interval[] = [];
  for (const { atom, cells } of relation.rows) {
    let bindings = extend(new Map(), own.args, cells);
    for (const { signature, args } of others) {
      const fits = (binding: Binding, row: string[]): boolean => args.every((arg, i) => (binding.get(arg) ?? row[i]) === row[i]);
      const rows = find(signature)?.rows ?? [];
      bindings = bindings.flatMap((binding) =>
        rows.filter((row) => fits(binding, row.cells)).flatMap((row) => extend(binding, args, row.cells)),
      );
    }
    const [binding] = bindings;
    if (!binding || bindings.length > 1) return undefined;
    const [from, duration] = [Number(binding.get(start)), Number(binding.get(length))];
    const isKey = (variable = ""): boolean => variable !== start && variable !== length;
    const traits = [...binding].flatMap(([variable, cell]) => (isKey(variable) ? [cell] : []));
    intervals.push({ atom, start: from, end: from + duration, keys: cells.filter((_, i) => isKey(own.args[i])), traits });
  }
  return intervals;
}

/** Takes two columns of integers for a start, and an end or a length. */
function fromColumns(relation: Relation): Schedule | undefined {
  const numeric = relation.names.flatMap((_, i) => (relation.column(i).every(isInteger) ? [i] : []));
  const named = (pattern: RegExp): number | undefined => numeric.find((i) => pattern.test(relation.names[i] ?? ""));
  const [start, end, length] = [
    named(/^(s|st|start\w*|begin\w*)$/i),
    named(/^(e|f|end\w*|finish\w*|stop|until)$/i),
    named(/^(dur\w*|len\w*)$/i),
  ];
  const isNamed = start !== undefined && (end ?? length) !== undefined;
  const [first, second] = isNamed ? [start, end ?? length] : [numeric.at(-2), numeric.at(-1)];
  if (first === undefined || second === undefined || (!isNamed && (relation.arity < 3 || second !== first + 1))) return undefined;
  const intervals = relation.rows.map(({ atom, cells }) => {
    const keys = cells.filter((_, i) => i !== first && i !== second);
    const [a, b] = [Number(cells[first]), Number(cells[second])];
    return { atom, start: a, end: isNamed && end === undefined ? a + b : b, keys, traits: keys };
  });
  const plain = numeric.length === 2 && first > 0 && relation.count > 2 && intervals.every(({ start, end }) => start < end);
  return { intervals, certain: isNamed || plain };
}

export function scheduleOf(relation: Relation, find: (signature: string) => Relation | undefined): Schedule | undefined {
  const intervals = relation.shape?.span && joined(relation, relation.shape.span, find);
  const schedule = intervals ? { intervals, certain: true } : fromColumns(relation);
  const sound = ({ start, end }: Interval): boolean => Number.isSafeInteger(start) && Number.isSafeInteger(end) && start <= end;
  return schedule?.intervals.every(sound) && schedule.intervals.some(({ start, end }) => start < end) ? schedule : undefined;
}
