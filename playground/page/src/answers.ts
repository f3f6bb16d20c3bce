// Shows the answers of a run, one at a time.

import { button, byId, download, grouped, html, keepingFocus, note, setUsable } from "./dom";
import { notify } from "./notices";
import { drawPlot } from "./plot";
import type { Relation } from "./relation";
import type { Answer, Search } from "./search";
import { Solver, type Send } from "./solver";
import { Cards } from "./views";

export interface Listener {
  ask(atom: string): void;
  /** Another answer is on the screen, or none. */
  turned(): void;
  /** Something that the status or the controls depend on has changed. */
  changed(): void;
  findMore(): void;
}

/** Answers can come faster than they can be drawn. */
const redrawMilliseconds = 80;
/** The plot of a run that takes this long stands above the answer. */
const longSeconds = 1;

export class Answers {
  /** The answer on the screen. */
  current?: Answer;
  readonly fetcher = new Solver();

  private search?: Search;
  /** The number that the user has turned to. Without one, an optimisation shows its best answer. */
  private chosen?: number;
  private redraw?: number;
  private drawingTime = 0;

  private readonly exporter = new Solver();
  private exports = Promise.resolve(true);
  private readonly cards = new Cards({ ask: (atom) => this.listener.ask(atom), save: (relation) => this.saveTable(relation) });

  // The heading stays, so that it keeps the focus while answers arrive.
  private readonly number = html("input", { inputmode: "numeric", "aria-label": "Number of the answer" });
  private readonly total = html("span");
  private readonly previous = button({ "aria-label": "Previous answer" }, () => this.turn(this.wanted - 1), "‹");
  private readonly next = button({ "aria-label": "Next answer" }, () => this.turn(this.wanted + 1), "›");
  private readonly turner = html("span", { class: "segments" }, this.previous, this.next);
  private readonly cost = html("span", { id: "cost", class: "badge" });
  private readonly rank = html("span", { id: "rank" });
  private readonly toBest = button({}, () => this.followBest(), "Show the best");
  private readonly more = button({}, () => this.listener.findMore(), "Find more");
  private readonly body = html("div");
  private readonly plot = html("div");

  constructor(
    private readonly root: HTMLElement,
    private readonly listener: Listener,
  ) {
    const save = button({ title: "Download this answer as facts" }, () => this.saveFacts(), "↓ Facts");
    const title = html("h2", {}, "Answer", this.number, this.total);
    root.append(
      html("div", { class: "heading" }, title, this.turner, this.cost, this.rank, this.toBest, this.more, save),
      this.body,
      this.plot,
    );
    root.hidden = true;
    this.number.onchange = (): void => this.turn(Number(this.number.value.replace(/\D/g, "")));
    // An answer that is being read must not be replaced under the user's hand.
    this.body.onpointerdown = this.body.onkeydown = (): void => void (this.chosen ??= this.current?.number);
    new ResizeObserver(() => this.drawSoon()).observe(byId("results", HTMLElement));
  }

  /** Starts on a run, or on none. It opens at the answer with the given number, once there is one. */
  show(search?: Search, number?: number): void {
    this.fetcher.stop();
    if (!search) this.cards.forgetViews();
    [this.search, this.chosen] = [search, number];
    this.draw();
  }

  drawSoon(): void {
    this.redraw ??= window.setTimeout(() => this.draw(), Math.max(redrawMilliseconds, 4 * this.drawingTime));
  }

  /** Highlights an atom, and keeps later answers from replacing this one. */
  select(atom?: string): void {
    if (atom !== undefined) this.chosen = this.current?.number;
    for (const element of this.body.querySelectorAll("[data-atom]")) {
      element.classList.toggle("selected", element.getAttribute("data-atom") === atom);
    }
  }

  draw(): void {
    clearTimeout(this.redraw);
    this.redraw = undefined;
    const { search, wanted } = this;
    const began = performance.now();
    const answer = search?.get(wanted);
    this.root.hidden = !search?.count;
    if (answer !== this.current) {
      this.current = answer;
      keepingFocus(this.body, () => this.body.replaceChildren(search && answer ? this.cards.draw(answer, search) : ""));
      this.listener.turned();
    }
    if (search?.count) this.drawHeading(search, wanted);
    const plotted = search?.best && (search.running || search.count > 1) && this.root.clientWidth > 0;
    this.plot.replaceChildren(...(plotted ? [drawPlot(search, wanted, this.root.clientWidth - 2)] : []));
    this.plot.classList.toggle("leading", (search?.seconds ?? 0) >= longSeconds);
    this.drawingTime = performance.now() - began;
    this.listener.changed();
  }

  private get wanted(): number {
    return Math.min(this.chosen ?? this.search?.best?.number ?? 1, this.search?.count ?? 0);
  }

  private drawHeading({ count, best, costs, objective, summary, mayHaveMore }: Search, number: number): void {
    this.number.hidden = this.total.hidden = this.turner.hidden = count === 1;
    if (document.activeElement !== this.number) this.number.value = String(number);
    this.number.style.width = `${String(count).length + 3}ch`;
    this.total.textContent = `of ${grouped(count)}`;
    setUsable(this.previous, number > 1);
    setUsable(this.next, number < count);
    this.more.hidden = !mayHaveMore;
    this.cost.hidden = this.rank.hidden = !best;
    this.toBest.hidden = !best || number === best.number;
    this.cost.textContent = this.cost.title = objective.describe(costs[number - 1]?.costs ?? []);
    if (number !== best?.number) [this.rank.textContent, this.rank.className] = ["not the best", "badge worse"];
    else [this.rank.textContent, this.rank.className] = [summary?.optimal ? "optimal" : "best so far", "badge best"];
  }

  private followBest(): void {
    this.fetcher.stop();
    this.chosen = undefined;
    this.draw();
    this.next.focus();
  }

  private turn(wanted: number): void {
    const search = this.search;
    if (!search) return;
    const number = (this.chosen = Math.min(Math.max(wanted, 1), search.count));
    this.number.value = String(number);
    this.fetcher.stop();
    this.draw();
    if (!this.current) void this.fetch(search, number);
  }

  private async fetch(search: Search, number: number): Promise<void> {
    const waiting = note(`Finding answer ${grouped(number)} again…`);
    this.body.replaceChildren(waiting);
    const fetched = search.fetch(number, this.fetcher);
    this.listener.changed();
    if (!(await fetched)) waiting.textContent = "The search for this answer was stopped.";
    this.draw();
  }

  private saveFacts(): void {
    if (!this.current) return;
    const facts = this.current.predicates.flatMap(({ name, atoms }) => atoms.map((atom) => `${name ? "" : "#show "}${atom}.\n`));
    download(`answer-${this.current.number}.lp`, facts.join(""));
  }

  /** The solver writes the table, so that it is what the command would write. */
  private saveTable({ predicate, names }: Relation): void {
    const name = predicate.name.replace(/^-/, "") || "term";
    const columns = names.map((column, i) => column || `${name}_${i + 1}`);
    const write = async (send: Send): Promise<void> => {
      const { text = "" } = await send({ op: "csv", atoms: predicate.atoms, columns });
      download(`${name}.csv`, text);
    };
    this.exports = this.exports.then(() => this.exporter.ask(write, ({ message }) => notify(`${name}.csv cannot be written: ${message}`)));
  }
}
