// The atoms of a predicate as rows of cells.

import type { Shape } from "./protocol";

export interface Predicate {
  /** Empty for the shown terms that are no atoms. */
  name: string;
  arity: number;
  atoms: string[];
}

export interface Row {
  atom: string;
  cells: string[];
}

export function isInteger(cell: string): boolean {
  return /^-?\d+$/.test(cell);
}

/** Returns a term as a label: a string loses its quotes, and a long one its end. */
export function shortened(term: string, most: number): string {
  const letters = Array.from(term.replace(/^"(.*)"$/s, "$1"));
  return letters.length > most ? letters.slice(0, Math.max(most - 1, 0)).join("") + "…" : letters.join("");
}

/** Splits the arguments of an atom or a tuple, as the solver writes it. */
export function argumentsOf(term: string): string[] {
  const cells: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of term.matchAll(/"(?:[^"\\]|\\.)*"|[(),]/gs)) {
    if (token === ")") depth--;
    if ((token === "," && depth === 1) || (token === ")" && depth === 0 && index > start)) cells.push(term.slice(start, index));
    if (token === "(") depth++;
    if (depth === 1 && (token === "(" || token === ",")) start = index + 1;
  }
  return cells;
}

/** Returns the different values, numbers in their order and other terms as they first come. */
export function distinct(cells: string[]): string[] {
  const values = [...new Set(cells)];
  return values.every(isInteger) ? values.sort((a, b) => Number(a) - Number(b)) : values;
}

/** Gives each value a hue, with neighbours far apart. */
export function hues(cells: string[]): (cell: string) => string {
  const ranks = new Map(distinct(cells).map((cell, rank) => [cell, rank]));
  return (cell) => `--hue: ${(280 + 137.5 * (ranks.get(cell) ?? 0)) % 360}`;
}

export function signatureOf({ name, arity }: Predicate): string {
  return name ? `${name}/${arity}` : "shown terms";
}

export class Relation {
  readonly signature: string;
  readonly arity: number;
  readonly count: number;
  readonly atoms: string[];
  private parsed?: Row[];

  constructor(
    readonly predicate: Predicate,
    readonly shape?: Shape,
  ) {
    [this.signature, this.arity, this.count] = [signatureOf(predicate), predicate.arity, predicate.atoms.length];
    this.atoms = predicate.atoms;
  }

  /** The names of the columns, of which some may be empty. */
  get names(): string[] {
    return this.shape?.columns ?? Array<string>(this.arity).fill("");
  }

  /** All rows. A table takes only those that it shows, from row. */
  get rows(): Row[] {
    return (this.parsed ??= this.atoms.map((atom) => this.row(atom)));
  }

  row(atom: string): Row {
    return { atom, cells: this.predicate.name ? argumentsOf(atom) : [atom] };
  }

  column(index: number): string[] {
    return this.rows.map(({ cells }) => cells[index] ?? "");
  }
}
