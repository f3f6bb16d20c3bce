// The right half of the page: runs a project, and shows its answers, explanations and plan.

import { Answers } from "./answers";
import { byId, counted, grouped, html, note } from "./dom";
import type { Editor } from "./editor";
import type { Mark } from "./marks";
import { drawPlan, planMarks, readPlan } from "./plan";
import { Problems } from "./problems";
import { contentsOf, type Position, type Problem, type Project, type Reason, type SolverEvent } from "./protocol";
import { drawReason, leadingRules } from "./reasons";
import { Search } from "./search";
import { Solver, type Send } from "./solver";

type Tone = "idle" | "busy" | "good" | "bad";
type Status = [text: string, tone: Tone];

/** How many levels of an explanation are asked for. A worker has too little stack to write them all. */
const depth = 50;
/** How long an explanation may search, before it says what it has found so far. */
const seconds = 20;

function sameProject(a: Project, b: Project): boolean {
  const sameTable = (i: number): boolean => a.tables[i] === b.tables[i] || JSON.stringify(a.tables[i]) === JSON.stringify(b.tables[i]);
  return a.program === b.program && a.tables.length === b.tables.length && a.tables.every((_, i) => sameTable(i));
}

/** Words the state of a run, beside the answer with the number shown. */
function statusOf({ running, summary, best, count, objective }: Search, errors: number, shown?: number): Status {
  if (running && summary?.answers === 0) return ["Unsatisfiable. Looking for the conflict…", "busy"];
  if (running && best) return [`Improving on ${objective.describe(best.costs)}…`, "busy"];
  if (running) return [count > 1 ? `Solving… ${counted(count, "answer")}` : "Solving…", "busy"];
  if (!summary) return errors > 0 ? [counted(errors, "error"), "bad"] : ["Stopped", "idle"];
  const time = summary.seconds < 1 ? "" : ` · ${summary.seconds.toFixed(1)} s`;
  if (count === 0) return ["Unsatisfiable" + time, "bad"];
  if (summary.optimal) return shown === count ? ["Optimum found" + time, "good"] : [`Answer ${grouped(count)} is the best${time}`, "idle"];
  if (summary.exhausted) return [(count === 1 ? "Exactly 1 answer" : `All ${grouped(count)} answers`) + time, "good"];
  return [`${counted(count, "answer")}, and there may be more${time}`, "good"];
}

function marksOf(reason: Reason, style: string): Mark[] {
  return leadingRules(reason).map(({ position }) => ({ position, style }));
}

export class Results {
  // Each has its own worker, so that a long search holds up no question.
  private readonly searcher = new Solver();
  private readonly asker = new Solver();

  private readonly conflict = byId("conflict", HTMLElement);
  private readonly explanation = byId("explanation", HTMLElement);
  private readonly plan = byId("plan", HTMLElement);
  private readonly question = byId("question", HTMLInputElement);
  private readonly limit = byId("limit", HTMLSelectElement);
  private readonly problems: Problems;
  private readonly answers = new Answers(byId("answer", HTMLElement), {
    ask: (atom) => void this.why(atom),
    turned: () => this.closeWhy(),
    changed: () => this.update(),
    findMore: () => this.findMore(),
  });

  /** The last run, which questions are about. */
  private search?: Search;
  private errors = 0;
  /** The status while there is no run. */
  private idle: Status = ["", "idle"];
  /** What the plan on the screen is of. */
  private planned?: Project;
  private conflictMarks: Mark[] = [];

  constructor(private readonly editor: Editor) {
    this.problems = new Problems(editor);
    byId("show-answers", HTMLElement).onclick = (): void => this.showPlan(false);
    byId("show-plan", HTMLElement).onclick = (): void => this.showPlan(true);
    byId("close-why", HTMLElement).onclick = (): void => this.closeWhy();
    byId("refresh", HTMLElement).onclick = (): void => void (this.plan.hidden ? this.run() : this.makePlan());
    byId("ask", HTMLFormElement).onsubmit = (event): void => {
      event.preventDefault();
      void this.why(this.question.value.trim().replace(/\.$/, ""));
    };
  }

  /** Starts on a program that is not run yet, and says why there is nothing to see. */
  offer(...status: Status): void {
    this.idle = status;
    this.reset();
    this.showPlan(false);
  }

  /** Runs what is in the editor, and opens at the answer with the given number. */
  async run(number?: number): Promise<void> {
    const search = new Search(this.editor.project, Number(this.limit.value));
    this.reset(search, number);
    const solve = async (send: Send): Promise<void> => {
      await search.run(send, () => this.answers.drawSoon());
      if (search.count === 0) await send({ op: "conflict", depth, seconds }, ({ reason }) => reason && this.showConflict(reason, search));
    };
    const asked = this.searcher.ask(solve, (problem) => {
      if (this.conflict.hasChildNodes()) return; // it says that it is unfinished
      if (!problem.warning) this.errors++;
      if (this.isCurrent(search.project)) this.problems.addFromRun(problem);
    });
    if (!this.plan.hidden) void this.makePlan();
    await this.whileBusy(asked);
    search.running = false;
    this.answers.draw();
  }

  stop(): void {
    for (const solver of this.solvers) solver.stop();
  }

  noteEdit(): void {
    this.problems.checkSoon();
    this.update();
  }

  private get solvers(): Solver[] {
    return [this.searcher, this.asker, this.answers.fetcher];
  }

  private reset(search?: Search, number?: number): void {
    this.searcher.stop();
    [this.search, this.errors, this.planned, this.conflictMarks] = [search, 0, undefined, []];
    this.conflict.replaceChildren();
    this.plan.replaceChildren();
    this.answers.show(search, number);
    this.closeWhy();
    this.problems.clear();
    void this.problems.check();
  }

  private findMore(): void {
    this.limit.selectedIndex = Math.min(this.limit.selectedIndex + 1, this.limit.length - 1);
    void this.run((this.search?.count ?? 0) + 1);
  }

  private async why(question: string): Promise<void> {
    const [search, answer] = [this.search, this.answers.current];
    if (!search || !answer || question === "") return;
    this.question.value = question;
    this.answers.select(question);
    const waiting = note("Finding out…");
    this.explanation.replaceChildren(waiting);
    let saysUnproven = false;
    const show = ({ reason }: SolverEvent): void => {
      if (!reason) return;
      this.explanation.replaceChildren(drawReason(reason, { goTo: this.goTo, objective: search.objective }), waiting);
      this.mark(marksOf(reason, "cause"), search.project);
    };
    // What fails for a false atom takes no search, so it is shown before what it would take to have the atom.
    const explain = async (send: Send): Promise<void> => {
      const about = { atom: question, atoms: answer.predicates.flatMap(({ atoms }) => atoms), depth };
      await send({ op: "open", ...contentsOf(search.project) });
      if ((await send({ op: "why", ...about }, show)).reason?.kind !== "absent") return;
      waiting.textContent = "Looking for an answer that has it…";
      await send({ op: "why-not", ...about, seconds }, (event) => {
        saysUnproven = event.reason?.because[0]?.unproven === true;
        show(event);
      });
    };
    const asked = this.asker.ask(explain, ({ message, warning }) => warning || saysUnproven || waiting.before(note(message)));
    if (await this.whileBusy(asked)) waiting.remove();
    else waiting.textContent = "Stopped.";
  }

  private closeWhy(): void {
    if (this.plan.hidden) this.asker.stop();
    this.question.value = "";
    this.explanation.replaceChildren();
    this.answers.select();
    if (this.search && this.plan.hidden) this.mark(this.conflictMarks, this.search.project);
    this.update();
  }

  private showConflict(reason: Reason, { objective, project }: Search): void {
    const heading = html("div", { class: "heading" }, html("h2", {}, "There is no answer"));
    this.conflict.replaceChildren(heading, drawReason(reason, { goTo: this.goTo, objective }));
    this.conflictMarks = marksOf(reason, "conflicting");
    if (this.plan.hidden) this.mark(this.conflictMarks, project);
  }

  private showPlan(wanted: boolean): void {
    this.plan.hidden = !wanted;
    byId("answers", HTMLElement).hidden = wanted;
    byId("show-plan", HTMLElement).ariaPressed = String(wanted);
    byId("show-answers", HTMLElement).ariaPressed = String(!wanted);
    this.editor.mark([]);
    this.closeWhy();
    if (wanted) void this.makePlan();
    else this.answers.draw();
  }

  private async makePlan(): Promise<void> {
    const project = (this.planned = this.editor.project);
    const waiting = note("Planning…");
    this.plan.replaceChildren(waiting);
    let plan = "";
    let failure: Problem | undefined;
    const ask = async (send: Send): Promise<void> => {
      await send({ op: "open", ...contentsOf(project) });
      await send({ op: "plan" }, ({ text = "" }) => (plan += text));
    };
    const asked = this.asker.ask(ask, (problem) => problem.warning || (failure ??= problem));
    if (!(await this.whileBusy(asked))) {
      waiting.textContent = "Stopped.";
    } else if (failure && plan === "") {
      waiting.textContent = `There is no plan: ${failure.message}`;
    } else {
      const steps = readPlan(plan);
      this.plan.replaceChildren(failure ? note(`The plan is not complete: ${failure.message}`) : "", drawPlan(steps, this.goTo));
      this.mark(planMarks(steps), project);
    }
  }

  private isCurrent(project: Project): boolean {
    return sameProject(project, this.editor.project);
  }

  /** Marks rules of a project, unless the editor has moved on from it. */
  private mark(marks: Mark[], project: Project): void {
    if (this.isCurrent(project)) this.editor.mark(marks);
  }

  private readonly goTo = (position: Position): void => this.editor.goTo(position);

  private async whileBusy(request: Promise<boolean>): Promise<boolean> {
    this.update();
    const completed = await request;
    this.update();
    return completed;
  }

  private update(): void {
    const { search } = this;
    const inView = this.plan.hidden ? search?.project : this.planned;
    const stale = inView !== undefined && !this.isCurrent(inView);
    byId("results", HTMLElement).classList.toggle("stale", stale);
    byId("stale", HTMLElement).hidden = !stale;
    byId("stop", HTMLButtonElement).disabled = !this.solvers.some(({ busy }) => busy);
    byId("why", HTMLElement).hidden = !this.answers.current || !this.plan.hidden;
    byId("close-why", HTMLElement).hidden = !this.explanation.hasChildNodes();

    let [text, tone] = search ? statusOf(search, this.errors, this.answers.current?.number) : this.idle;
    if (search && !this.isCurrent(search.project))
      [text, tone] = search.running ? ["Solving an earlier version…", "busy"] : ["Out of date", "idle"];
    const status = byId("status", HTMLElement);
    if (status.textContent !== text) status.textContent = text;
    status.className = tone;
  }
}
