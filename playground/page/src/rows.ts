// Draws a predicate as a table, a page at a time.

import { button, clickable, grouped, html, setUsable } from "./dom";
import { isInteger, type Relation, type Row } from "./relation";

const pageSize = 100;

export function drawTable(relation: Relation, onAtom: (atom: string) => void): HTMLElement {
  const cell = (text: string): HTMLElement =>
    html("td", { class: isInteger(text) ? "number" : text.startsWith('"') ? "string" : "" }, text);
  const drawRow = ({ atom, cells }: Row): HTMLElement =>
    clickable(html("tr", { "data-atom": atom, title: atom }, ...cells.map(cell)), () => onAtom(atom));
  const sample = relation.row(relation.atoms[0] ?? "").cells;
  const heads = relation.names.map((name, i) => html("th", { class: isInteger(sample[i] ?? "") ? "number" : "", scope: "col" }, name));
  const body = html("tbody");
  const frame = html(
    "div",
    { class: "rows" },
    html("table", {}, relation.names.some(Boolean) && html("thead", {}, html("tr", {}, ...heads)), body),
  );
  const show = (atoms: string[]): void => {
    body.replaceChildren(...atoms.map((atom) => drawRow(relation.row(atom))));
  };
  show(relation.atoms.slice(0, pageSize));
  if (relation.count <= pageSize) return frame;
  const turn = (atoms: string[]): void => {
    show(atoms);
    frame.scrollTop = 0;
  };
  return html("div", {}, frame, pager(relation.atoms, turn));
}

/** Returns the controls that filter atoms and turn their pages. */
function pager(all: string[], show: (atoms: string[]) => void): HTMLElement {
  let [atoms, page] = [all, 0];
  const lastPage = (): number => Math.max(Math.ceil(atoms.length / pageSize) - 1, 0);
  const range = html("span", { class: "note" });
  const moves = [
    { label: "First rows", sign: "«", to: (): number => 0 },
    { label: "Previous rows", sign: "‹", to: (): number => Math.max(page - 1, 0) },
    { label: "Next rows", sign: "›", to: (): number => Math.min(page + 1, lastPage()) },
    { label: "Last rows", sign: "»", to: lastPage },
  ].map(({ label, sign, to }) => ({ to, control: button({ "aria-label": label }, () => go(to()), sign) }));
  const describe = (): void => {
    const end = Math.min((page + 1) * pageSize, atoms.length);
    range.textContent = end === 0 ? "none" : `${grouped(page * pageSize + 1)}–${grouped(end)} of ${grouped(atoms.length)}`;
    for (const { to, control } of moves) setUsable(control, to() !== page);
  };
  function go(wanted: number): void {
    page = wanted;
    show(atoms.slice(page * pageSize, (page + 1) * pageSize));
    describe();
  }
  const filter = html("input", { type: "search", placeholder: "Filter", "aria-label": "Filter the atoms" });
  filter.oninput = (): void => {
    atoms = all.filter((atom) => atom.includes(filter.value));
    go(0);
  };
  describe();
  return html("div", { class: "pager" }, filter, range, html("span", { class: "segments" }, ...moves.map(({ control }) => control)));
}
