// Draws a predicate with two coordinates as a grid. A third column fills the cells.

import { button, html } from "./dom";
import { argumentsOf, distinct, hues, isInteger, shortened, type Relation } from "./relation";
import type { View } from "./views";

const maxCells = 2500;
const maxSide = 100;
const maxLabel = 14;

interface Piece {
  atom: string;
  row: string;
  column: string;
  value?: string;
}

interface Board {
  pieces: Piece[];
  rows: string[];
  columns: string[];
  /** The names of the two coordinates, which may be empty. */
  names: string[];
}

/** Returns the values of a coordinate. Numbers that lie close together get the ones between them too. */
function axisOf(cells: string[]): string[] {
  const values = distinct(cells);
  const [first, span] = [Number(values[0]), Number(values.at(-1)) - Number(values[0]) + 1];
  const close = values.every(isInteger) && Math.abs(first) < 1e9 && span <= Math.min(maxSide, 3 * values.length);
  return close ? Array.from({ length: span }, (_, i) => String(first + i)) : values;
}

const isPair = (cell: string): boolean => /^\(-?\d+,-?\d+\)$/.test(cell);
const areCoordinates = (names: string[]): boolean => /^(x,y|y,x|i,j|r,c|c,r|row,col(umn)?|col(umn)?,row)$/i.test(names.join());

/** Chooses the coordinates: a column of pairs, or two that are named like coordinates, or else the first two. */
function boardOf(relation: Relation): (Board & { certain: boolean }) | undefined {
  const indexes = relation.names.map((_, i) => i);
  const pair = relation.arity <= 2 ? indexes.find((i) => relation.column(i).every(isPair)) : undefined;
  if (pair === undefined && relation.arity < 2) return undefined;
  const named = indexes.find((i) => areCoordinates(relation.names.slice(i, i + 2)));
  const at = pair ?? named ?? 0;
  const names = pair === undefined ? relation.names.slice(at, at + 2) : ["", ""];
  // X runs from left to right.
  const flipped = pair !== undefined || /^(x|c|col|column)$/i.test(names[0] ?? "");
  const pieces = relation.rows.map(({ atom, cells }) => {
    const rest = [...cells];
    const [a = "", b = ""] = pair === undefined ? rest.splice(at, 2) : argumentsOf(rest.splice(at, 1).join());
    return { atom, row: flipped ? b : a, column: flipped ? a : b, value: rest[0] };
  });
  const [rows, columns] = [axisOf(pieces.map(({ row }) => row)), axisOf(pieces.map(({ column }) => column))];
  const certain = pair !== undefined || (named !== undefined && [...rows, ...columns].every(isInteger));
  return { pieces, rows, columns, names: flipped ? names.toReversed() : names, certain };
}

export function gridView(relation: Relation, onAtom: (atom: string) => void): View | undefined {
  const board = relation.arity <= 3 && relation.count <= maxCells ? boardOf(relation) : undefined;
  if (!board) return undefined;
  const [short, long] = [Math.min(board.rows.length, board.columns.length), Math.max(board.rows.length, board.columns.length)];
  if (short < 2 || long > maxSide || short * long > maxCells) return undefined;
  const filled = new Set(board.pieces.map(({ row, column }) => `${row} ${column}`)).size;
  const isTimetable = relation.arity === 3 && long > 2 && 2 * filled >= short * long && relation.count <= 8 * filled;
  const isSquare = relation.arity === 2 && short > 3 && short === long && [...board.rows, ...board.columns].every(isInteger);
  return { label: "Grid", preferred: board.certain || isTimetable || isSquare, draw: () => drawGrid(board, onAtom) };
}

function drawGrid({ pieces, rows, columns, names }: Board, onAtom: (atom: string) => void): HTMLElement {
  const hue = hues(pieces.map(({ value = "" }) => value));
  const cells = new Map(rows.map((row) => [row, new Map(columns.map((column) => [column, html("td")]))]));
  for (const { atom, row, column, value } of pieces) {
    const attributes = { "data-atom": atom, title: atom, "aria-label": atom, style: hue(value ?? "") };
    cells
      .get(row)
      ?.get(column)
      ?.append(button(attributes, () => onAtom(atom), value === undefined ? "●" : shortened(value, maxLabel)));
  }
  const head = (scope: string, term: string): HTMLElement => html("th", { scope, title: term }, shortened(term, maxLabel));
  const corner = html("th", { class: "axes" }, names.some(Boolean) && names.join(" \\ "));
  const body = [...cells].map(([row, line]) => html("tr", {}, head("row", row), ...line.values()));
  const top = html("thead", {}, html("tr", {}, corner, ...columns.map((column) => head("col", column))));
  return html("div", { class: "grid" }, html("table", {}, top, html("tbody", {}, ...body)));
}
