// What is known about one run: its answers, their costs and how it ended.

import { Objective } from "./costs";
import { contentsOf, type Found, type Outline, type Progress, type Project, type SolverEvent, type Summary } from "./protocol";
import { signatureOf, type Predicate } from "./relation";
import type { Send, Solver } from "./solver";

/** How many answers of an enumeration one request sends. The others are only counted. */
const batch = 100;
/** Answers are kept up to so many characters. One that was dropped is found again when it is wanted. */
const keptCharacters = 50_000_000;
/** The solver's limit for one answer, or the best. */
const firstOrBest = -1;

export interface Answer {
  number: number;
  costs: string[];
  predicates: Predicate[];
}

/** A step in the course of the cost or of its bound. */
export interface Point {
  seconds: number;
  costs: string[];
}

function sizeOf({ predicates }: Answer): number {
  const overhead = 20;
  return predicates.reduce((sum, { atoms }) => sum + atoms.length * (overhead + (atoms[0]?.length ?? 0)), overhead);
}

export class Search {
  outline: Outline = { predicates: {}, optimises: false, maximised: [], hidden: [] };
  objective = new Objective([]);
  /** The facts that are not shown, but needed for drawing. */
  hidden: Predicate[] = [];
  count = 0;
  seconds = 0;
  /** One for each answer of an optimisation. */
  readonly costs: Point[] = [];
  readonly bounds: Point[] = [];
  summary?: Summary;
  running = true;
  /** The last answer of an optimisation. It is never dropped. */
  best?: Answer;

  /** By number, in the order in which they came. */
  private readonly kept = new Map<number, Answer>();
  private characters = 0;

  constructor(
    readonly project: Project,
    readonly limit: number,
  ) {}

  /** Searches, and calls changed after each event. */
  async run(send: Send, changed: () => void): Promise<void> {
    const { result } = await send({ op: "outline", sources: contentsOf(this.project).sources });
    if (result) [this.outline, this.objective] = [result, new Objective(result.maximised)];
    await this.solve(send, 0, ({ answer, progress, summary, errors }) => {
      if (answer) this.take(answer);
      if (progress) this.advance(progress);
      if (summary) this.advance(summary);
      if (!errors) this.summary = summary;
      changed();
    });
  }

  /** Reports whether a run with a higher limit could find more answers. */
  get mayHaveMore(): boolean {
    return this.summary !== undefined && !this.summary.exhausted && !this.best && this.limit !== 0;
  }

  get(number: number): Answer | undefined {
    return number === this.best?.number ? this.best : this.kept.get(number);
  }

  /** Repeats the search to get an answer that is not kept, with its neighbours. */
  async fetch(number: number, solver: Solver): Promise<Answer | undefined> {
    let wanted: Answer | undefined;
    const listen = ({ answer }: SolverEvent): void => {
      const kept = answer && this.keep(answer);
      if (kept?.number !== number) return;
      wanted = kept;
      if (this.best) solver.stop(); // the next improvement may take for ever
    };
    await solver.ask(
      (send) => this.solve(send, Math.max(1, number - batch / 2), listen),
      () => undefined,
    );
    return wanted;
  }

  /** Sends the same search each time, so that it has the same answers. Unless from is 0, it ends after a batch from that number on. */
  private async solve(send: Send, from: number, listen: (event: SolverEvent) => void): Promise<void> {
    const { sources, tables } = contentsOf(this.project);
    const shows = this.outline.hidden.map((signature) => ({ name: `<${signature}>`, text: `#show ${signature}.` }));
    await send({ op: "open", sources: [...sources, ...shows], tables });
    // No limit cuts an optimisation short.
    const limit = this.limit === 1 ? firstOrBest : this.outline.optimises ? 0 : this.limit;
    await send({ op: "solve", limit, from, count: batch, group: true, progress: from === 0 }, listen);
  }

  private take(found: Found): void {
    const { number, seconds, costs } = found;
    const answer = this.keep(found);
    this.advance({ answers: number, seconds, bound: [] });
    if (costs.length === 0) return;
    this.best = answer;
    this.costs.push({ seconds, costs });
  }

  private advance({ answers, seconds, bound }: Progress): void {
    this.count = Math.max(this.count, answers);
    this.seconds = Math.max(this.seconds, seconds);
    if (bound.length > 0 && bound.join() !== this.bounds.at(-1)?.costs.join()) this.bounds.push({ seconds, costs: bound });
  }

  private keep({ number, costs, atoms, predicates = [] }: Found): Answer {
    let next = 0;
    const all = predicates.map(({ name, arity, count }) => ({ name, arity, atoms: atoms.slice(next, (next += count)) }));
    const isHidden = (predicate: Predicate): boolean => this.outline.hidden.includes(signatureOf(predicate));
    const answer = { number, costs, predicates: all.filter((predicate) => !isHidden(predicate)) };
    this.hidden = all.filter(isHidden);
    if (!this.kept.has(answer.number)) this.characters += sizeOf(answer);
    this.kept.set(answer.number, answer);
    for (const old of this.kept.values()) {
      if (this.characters <= keptCharacters || old === answer) break;
      this.kept.delete(old.number);
      this.characters -= sizeOf(old);
    }
    return answer;
  }
}
