// The errors and the likely mistakes of the program, in the editor and in a list below it.

import { byId, html } from "./dom";
import type { Editor } from "./editor";
import { contentsOf, type Problem } from "./protocol";
import { placeLink } from "./reasons";
import { Solver } from "./solver";

/** How long after the last keystroke the program is checked. */
const checkMilliseconds = 400;
const maxListed = 200;

export class Problems {
  private readonly checker = new Solver();
  private pending?: number;
  /** What vet says about the text in the editor. */
  private checked: Problem[] = [];
  /** What a run of that text has added. */
  private met: Problem[] = [];

  constructor(private readonly editor: Editor) {}

  clear(): void {
    clearTimeout(this.pending);
    this.checker.stop();
    [this.checked, this.met] = [[], []];
    this.draw();
  }

  checkSoon(): void {
    this.met = [];
    clearTimeout(this.pending);
    this.pending = window.setTimeout(() => void this.check(), checkMilliseconds);
  }

  async check(): Promise<void> {
    const { project } = this.editor;
    const found: Problem[] = [];
    const completed = await this.checker.ask(
      (send) => send({ op: "vet", ...contentsOf(project) }),
      (problem) => found.push(problem),
    );
    if (!completed || project !== this.editor.project) return;
    this.checked = found;
    this.draw();
  }

  addFromRun(problem: Problem): void {
    if (problem.warning && this.met.length >= maxListed) return;
    this.met.push(problem);
    this.draw();
  }

  private draw(): void {
    const keyOf = ({ position, message }: Problem): string => (position ? JSON.stringify(position) : message);
    // Both may speak of one place. Then vet's words, which have a cure, stay, unless the run has an error there.
    const ranked = [...this.met, ...this.checked, ...this.met.filter(({ warning }) => !warning)];
    const problems = [...new Map(ranked.map((problem) => [keyOf(problem), problem])).values()]
      .sort((a, b) => Number(a.warning) - Number(b.warning))
      .slice(0, maxListed);
    const item = ({ position, message, warning }: Problem): HTMLElement => {
      const place = position && position.line > 0 && placeLink(position, (at) => this.editor.goTo(at));
      return html("li", { class: warning ? "warning" : "error" }, place, html("span", {}, message));
    };
    byId("problems", HTMLElement).replaceChildren(...problems.map(item));
    this.editor.showProblems(problems);
  }
}
