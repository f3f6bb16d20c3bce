// The cards of an answer: one for each predicate, in the view that suits it.

import { button, counted, gradually, html, keepingFocus, note } from "./dom";
import { ganttView } from "./gantt";
import { graphView } from "./graph";
import { gridView } from "./grid";
import { Relation, signatureOf, type Predicate } from "./relation";
import { drawTable } from "./rows";
import type { Answer, Search } from "./search";

/** A way to draw a predicate. */
export interface View {
  label: string;
  /** It is likely to say more than a table. */
  preferred: boolean;
  draw(): HTMLElement;
}

export interface Listener {
  ask(atom: string): void;
  save(relation: Relation): void;
}

/** So many cards and so many atoms without arguments are drawn at a time. */
const cardsAtOnce = 40;
const chipsAtOnce = 300;

export class Cards {
  /** The labels of the views that the user has picked, by signature. */
  private readonly picked = new Map<string, string>();

  constructor(private readonly listener: Listener) {}

  forgetViews(): void {
    this.picked.clear();
  }

  draw({ predicates }: Answer, search: Search): HTMLElement {
    if (predicates.length === 0) return note("This answer shows no atoms.");
    const known = new Map([...predicates, ...search.hidden].map((predicate) => [signatureOf(predicate), predicate]));
    const relations = new Map<Predicate, Relation>();
    const relationOf = (predicate: Predicate): Relation => {
      const relation = relations.get(predicate) ?? new Relation(predicate, search.outline.predicates[signatureOf(predicate)]);
      relations.set(predicate, relation);
      return relation;
    };
    const find = (signature: string): Relation | undefined => {
      const predicate = known.get(signature);
      return predicate && relationOf(predicate);
    };
    const plain = predicates.filter(({ arity }) => arity === 0).flatMap(({ atoms }) => atoms);
    const chip = (atom: string): HTMLElement => button({ "data-atom": atom }, () => this.listener.ask(atom), atom);
    const cards = html("div", { class: "cards" }, plain.length > 0 && gradually(html("div", { class: "chips" }), plain, chipsAtOnce, chip));
    return gradually(
      cards,
      predicates.filter(({ arity }) => arity > 0),
      cardsAtOnce,
      (predicate) => this.card(relationOf(predicate), find),
    );
  }

  private card(relation: Relation, find: (signature: string) => Relation | undefined): HTMLElement {
    const { signature, count } = relation;
    const ask = (atom: string): void => this.listener.ask(atom);
    const table: View = { label: "Table", preferred: true, draw: () => drawTable(relation, ask) };
    const pictures = [ganttView(relation, find, ask), graphView(relation, ask), gridView(relation, ask)].filter(
      (view) => view !== undefined,
    );
    const card = html("section", { class: "card", "aria-label": signature });
    const fill = (): void => {
      const views = [...pictures, table];
      const shown = views.find(({ label }) => label === this.picked.get(signature)) ?? views.find(({ preferred }) => preferred) ?? table;
      const choice = (view: View): HTMLElement => {
        const pick = (): void => {
          this.picked.set(signature, view.label);
          keepingFocus(card, fill);
        };
        return button({ "aria-pressed": String(view === shown), "data-focus": `${signature} ${view.label}` }, pick, view.label);
      };
      const save = button(
        { "aria-label": `Download ${signature} as CSV`, "data-focus": `${signature} CSV` },
        () => this.listener.save(relation),
        "↓ CSV",
      );
      const controls = html("span", { class: "segments" }, ...(pictures.length > 0 ? [table, ...pictures].map(choice) : []), save);
      const body = shown.draw();
      card.replaceChildren(
        html("header", {}, html("h3", {}, signature), html("span", { class: "note" }, counted(count, "atom")), controls),
        body,
      );
      // A picture may shrink a little to leave room for a table beside it.
      card.style.flexBasis = body.dataset.width ? `${0.8 * Number(body.dataset.width)}px` : "";
    };
    fill();
    return card;
  }
}
