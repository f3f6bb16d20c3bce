// Shows the answers of a run, one at a time, with a card for each predicate.

import { button, clickable, counted, html, note } from "./dom";
import { canDraw, drawGraph, looksLikeGraph } from "./graph";
import type { Answer, Predicate, Row } from "./protocol";

/** An optimisation can improve its answer very many times. Only so many of the latest are kept. */
const maxAnswers = 100;
/** Answers can come faster than they can be drawn. */
const redrawMilliseconds = 80;

export class Answers {
  private answers: Answer[] = [];
  /** The answer that the user has turned to. */
  private chosen?: Answer;
  private drawn?: Answer;
  private redraw?: number;
  /** The user's choice of graph or table, by signature. */
  private readonly asGraph = new Map<string, boolean>();

  constructor(
    private readonly root: HTMLElement,
    private readonly onAtom: (atom: string) => void,
    private readonly onTurn: () => void,
  ) {}

  /** The answer on the screen. */
  get current(): Answer | undefined {
    return this.drawn;
  }

  clear(): void {
    this.answers = [];
    this.chosen = undefined;
    this.draw();
  }

  add(answer: Answer): void {
    this.answers = [...this.answers.slice(1 - maxAnswers), answer];
    this.redraw ??= window.setTimeout(() => this.draw(), redrawMilliseconds);
  }

  /** Highlights an atom, and keeps later answers from replacing this one. */
  select(atom?: string): void {
    if (atom !== undefined) this.chosen = this.drawn;
    for (const element of this.root.querySelectorAll("[data-atom]")) {
      element.classList.toggle("selected", element.getAttribute("data-atom") === atom);
    }
  }

  draw(): void {
    clearTimeout(this.redraw);
    this.redraw = undefined;
    const last = this.answers.at(-1);
    const answer = this.chosen ?? (last?.costs.length ? last : this.answers[0]);
    if (!answer || !last) this.root.replaceChildren();
    else if (answer === this.drawn) this.root.firstChild?.replaceWith(this.heading(answer, last));
    else this.root.replaceChildren(this.heading(answer, last), this.cards(answer));
    this.drawn = answer;
  }

  private heading(answer: Answer, last: Answer): HTMLElement {
    const turn = (step: number, label: string, sign: string): HTMLElement => {
      const other = this.answers.find(({ number }) => number === answer.number + step);
      const go = (): void => {
        this.chosen = other;
        this.draw();
        this.onTurn();
        this.root.querySelector<HTMLElement>(`[aria-label="${label}"]`)?.focus();
      };
      return button({ "aria-label": label, ...(other ? {} : { disabled: "" }) }, go, sign);
    };
    return html(
      "div",
      { class: "heading" },
      html("h2", {}, last.number > 1 ? `Answer ${answer.number} of ${last.number}` : "Answer"),
      last.number > 1 && html("span", { class: "segments" }, turn(-1, "Previous answer", "‹"), turn(1, "Next answer", "›")),
      answer.costs.length > 0 && html("span", { class: "badge" }, `cost ${answer.costs.join(", ")}`),
      html("span", { class: "note" }, "Click an atom to see why it holds"),
    );
  }

  private cards({ predicates }: Answer): HTMLElement {
    if (predicates.length === 0) return note("This answer shows no atoms.");
    const plain = predicates.filter(({ arity }) => arity === 0).flatMap(({ rows }) => rows);
    const chips = plain.map(({ atom }) => button({ "data-atom": atom }, () => this.onAtom(atom), atom));
    return html(
      "div",
      { class: "cards" },
      chips.length > 0 && html("div", { class: "chips" }, ...chips),
      ...predicates.filter(({ arity }) => arity > 0).map((predicate) => this.card(predicate)),
    );
  }

  private card(predicate: Predicate): HTMLElement {
    const { name, arity, count, rows } = predicate;
    const signature = name ? `${name}/${arity}` : "shown terms";
    const graph = canDraw(predicate) && (this.asGraph.get(signature) ?? looksLikeGraph(predicate));
    const view = (label: string, wanted: boolean): HTMLElement => {
      const choose = (): void => {
        this.asGraph.set(signature, wanted);
        card.replaceWith(this.card(predicate));
      };
      return button({ "aria-pressed": String(graph === wanted) }, choose, label);
    };
    const size = rows.length < count ? `the first ${rows.length.toLocaleString("en")} of ${counted(count, "atom")}` : counted(count, "atom");
    const card = html(
      "section",
      { class: "card", "aria-label": signature },
      html(
        "header",
        {},
        html("h3", {}, signature),
        html("span", { class: "note" }, size),
        canDraw(predicate) && html("span", { class: "segments" }, view("Table", false), view("Graph", true)),
      ),
      graph ? drawGraph(predicate, this.onAtom) : html("div", { class: "rows" }, html("table", {}, ...rows.map((row) => this.row(row)))),
    );
    // A graph may shrink a little to leave room for a table beside it.
    const width = card.querySelector("svg")?.getAttribute("width");
    if (width) card.style.flexBasis = `${0.8 * Number(width)}px`;
    return card;
  }

  private row({ atom, cells }: Row): HTMLElement {
    const cell = (text: string): HTMLElement => html("td", { class: /^-?\d/.test(text) ? "number" : text.startsWith('"') ? "string" : "" }, text);
    return clickable(html("tr", { "data-atom": atom, title: atom }, ...cells.map(cell)), () => this.onAtom(atom));
  }
}
