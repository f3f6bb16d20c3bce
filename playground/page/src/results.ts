// The right half of the page: runs a project, and shows its answers, explanations, plan and problems.

import { Answers } from "./answers";
import { byId, counted, html, note } from "./dom";
import type { Editor } from "./editor";
import type { Mark } from "./marks";
import { drawPlan, planMarks, readPlan } from "./plan";
import { programName, type Position, type Problem, type Project, type Reason, type Summary } from "./protocol";
import { drawReason, leadingRules, placeLink } from "./reasons";
import { Solver } from "./solver";

type Tone = "idle" | "busy" | "good" | "bad";

/** How long after the last keystroke the program is checked. */
const checkMilliseconds = 400;

function verdict({ answers, exhausted, optimal }: Summary): string {
  if (answers === 0) return "Unsatisfiable";
  if (optimal) return "Optimum found";
  if (exhausted) return answers === 1 ? "Exactly 1 answer" : `All ${answers} answers`;
  return `${counted(answers, "answer")}, and there may be more`;
}

export class Results {
  // Each has its own worker, so that a long search holds up neither a check nor a question.
  private readonly checker: Solver;
  private readonly searcher: Solver;
  private readonly asker: Solver;

  private readonly answers = new Answers(
    byId("answer", HTMLElement),
    (atom) => void this.why(atom, true),
    () => this.closeWhy(),
  );
  private readonly conflict = byId("conflict", HTMLElement);
  private readonly explanation = byId("explanation", HTMLElement);
  private readonly plan = byId("plan", HTMLElement);
  private readonly question = byId("question", HTMLInputElement);

  /** What was last run, which questions are about. */
  private solved?: Project;
  /** The editor has changed since then, so that the places in its results are out of date. */
  private edited = false;
  private conflictMarks: Mark[] = [];
  private pendingCheck?: number;

  constructor(
    private readonly editor: Editor,
    module: Promise<WebAssembly.Module>,
  ) {
    this.checker = new Solver(module);
    this.searcher = new Solver(module);
    this.asker = new Solver(module);
    byId("show-answers", HTMLElement).onclick = (): void => this.showPlan(false);
    byId("show-plan", HTMLElement).onclick = (): void => this.showPlan(true);
    byId("close-why", HTMLElement).onclick = (): void => this.closeWhy();
    byId("ask", HTMLFormElement).onsubmit = (event): void => {
      event.preventDefault();
      void this.why(this.question.value.trim().replace(/\.$/, ""), false);
    };
  }

  /** Forgets the last run, and says why there is nothing to see. */
  reset(status: string, tone: Tone = "idle"): void {
    clearTimeout(this.pendingCheck);
    this.checker.stop();
    this.searcher.stop();
    this.solved = undefined;
    this.conflictMarks = [];
    this.answers.clear();
    this.conflict.replaceChildren();
    this.plan.replaceChildren();
    this.closeWhy();
    this.showProblems([]);
    this.setStatus(status, tone);
  }

  async run(limit: number): Promise<void> {
    this.reset("Solving…", "busy");
    const project = (this.solved = this.editor.project);
    this.edited = false;
    const problems: Problem[] = [];
    let outcome: Summary | undefined;
    const search = this.searcher.ask({ task: "solve", ...project, limit }, ({ problem, answer, summary, reason }) => {
      if (problem) {
        problems.push(problem);
        if (!this.edited) this.showProblems(problems);
      }
      if (answer) this.answers.add(answer);
      if (answer?.costs.length) this.setStatus(`Improving on cost ${answer.costs.join(", ")}…`, "busy");
      if (summary) outcome = summary;
      if (summary?.answers === 0) this.setStatus("Unsatisfiable. Looking for the conflict…", "busy");
      if (reason) this.showConflict(reason);
    });
    if (!this.plan.hidden) void this.makePlan();
    const completed = await this.whileBusy(search);
    if (this.solved !== project) return;
    this.answers.draw();
    this.updateControls();
    if (outcome) this.setStatus(verdict(outcome) + (outcome.seconds < 1 ? "" : ` · ${outcome.seconds.toFixed(1)} s`), outcome.answers > 0 ? "good" : "bad");
    else if (completed) this.setStatus(counted(problems.filter(({ warning }) => !warning).length, "error"), "bad");
    else this.setStatus("Stopped", "idle");
  }

  stop(): void {
    this.searcher.stop();
    this.asker.stop();
  }

  noteEdit(): void {
    this.edited = true;
    clearTimeout(this.pendingCheck);
    this.pendingCheck = window.setTimeout(() => void this.check(), checkMilliseconds);
  }

  private async check(): Promise<void> {
    const problems: Problem[] = [];
    const completed = await this.checker.ask({ task: "check", ...this.editor.project }, ({ problem }) => {
      if (problem) problems.push(problem);
    });
    if (completed) this.showProblems(problems);
  }

  private async why(atom: string, shown: boolean): Promise<void> {
    const answer = this.answers.current;
    if (!this.solved || !answer || atom === "") return;
    this.question.value = atom;
    this.answers.select(atom);
    const show = (content: HTMLElement): void => this.explanation.replaceChildren(content);
    const waiting = note("Finding out…");
    show(waiting);
    const asked = this.asker.ask({ task: "why", ...this.solved, limit: answer.number, atom }, ({ problem, reason }) => {
      if (problem && !problem.warning) show(note(problem.message));
      if (!reason) return;
      if (shown && reason.kind === "absent") {
        show(note(`${atom} is a term that #show prints, and no atom of the answer. Ask about the atoms in its condition.`));
        return;
      }
      show(drawReason(reason, this.goTo));
      this.mark(leadingRules(reason).map((rule) => ({ rule, style: "cause" })));
    });
    if (!(await this.whileBusy(asked))) waiting.textContent = "Stopped.";
  }

  private closeWhy(): void {
    this.asker.stop();
    this.question.value = "";
    this.explanation.replaceChildren();
    this.answers.select();
    this.mark(this.conflictMarks);
    this.updateControls();
  }

  private showConflict(reason: Reason): void {
    this.conflict.replaceChildren(html("div", { class: "heading" }, html("h2", {}, "There is no answer")), drawReason(reason, this.goTo));
    this.conflictMarks = leadingRules(reason).map((rule) => ({ rule, style: "conflicting" }));
    if (this.plan.hidden) this.mark(this.conflictMarks);
  }

  private showPlan(wanted: boolean): void {
    this.plan.hidden = !wanted;
    byId("answers", HTMLElement).hidden = wanted;
    byId("show-plan", HTMLElement).ariaPressed = String(wanted);
    byId("show-answers", HTMLElement).ariaPressed = String(!wanted);
    this.editor.mark([]);
    this.closeWhy();
    if (wanted) void this.makePlan();
  }

  private async makePlan(): Promise<void> {
    const project = this.editor.project;
    const waiting = note("Planning…");
    this.plan.replaceChildren(waiting);
    let text = "";
    let failure: Problem | undefined;
    const asked = this.asker.ask({ task: "plan", ...project }, ({ problem, plan }) => {
      text += plan ?? "";
      if (problem && !problem.warning) failure ??= problem;
    });
    if (!(await this.whileBusy(asked))) {
      waiting.textContent = "Stopped.";
    } else if (failure) {
      waiting.textContent = `There is no plan: ${failure.message}`;
    } else {
      const steps = readPlan(text);
      this.plan.replaceChildren(drawPlan(steps, this.goTo));
      if (project.program === this.editor.project.program) this.editor.mark(planMarks(steps));
    }
  }

  private showProblems(problems: Problem[]): void {
    const place = (at: Position): HTMLElement => placeLink(at, this.goTo, `${at.file === programName ? "line" : at.file + ", line"} ${at.line}`);
    const item = ({ position, message, warning }: Problem): HTMLElement =>
      html("li", { class: warning ? "warning" : "error" }, position && position.line > 0 && place(position), html("span", {}, message));
    byId("problems", HTMLElement).replaceChildren(...problems.map(item));
    this.editor.showProblems(problems);
  }

  private mark(marks: Mark[]): void {
    if (!this.edited) this.editor.mark(marks);
  }

  private readonly goTo = (position: Position): void => this.editor.goTo(position);

  private async whileBusy(request: Promise<boolean>): Promise<boolean> {
    this.updateControls();
    const completed = await request;
    this.updateControls();
    return completed;
  }

  private updateControls(): void {
    byId("stop", HTMLButtonElement).disabled = !this.searcher.busy && !this.asker.busy;
    byId("why", HTMLElement).hidden = !this.answers.current || !this.plan.hidden;
    byId("close-why", HTMLElement).hidden = !this.explanation.hasChildNodes();
  }

  private setStatus(text: string, tone: Tone): void {
    const status = byId("status", HTMLElement);
    status.textContent = text;
    status.className = tone;
  }
}
