// The editor, with one tab for the program and one for each table.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, type TransactionSpec } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from "@codemirror/view";
import { button, html } from "./dom";
import { asp } from "./language";
import { diagnosticOf, markedRules, offsetOf, setMarks, type Mark } from "./marks";
import { programName, type Position, type Problem, type Project, type Table } from "./protocol";

const tableSuffix = ".csv";

export class Editor {
  private readonly view: EditorView;
  /** By file name. The view has a newer state of the file that is shown. */
  private readonly files = new Map<string, EditorState>();
  private shown = programName;

  constructor(
    parent: HTMLElement,
    private readonly tabs: HTMLElement,
    private readonly onEdit: () => void,
  ) {
    this.view = new EditorView({ parent });
  }

  get project(): Project {
    const text = (name: string): string => this.state(name)?.doc.toString() ?? "";
    const tables = [...this.files.keys()].filter((name) => name !== programName);
    return { program: text(programName), tables: tables.map((name) => ({ predicate: name.slice(0, -tableSuffix.length), text: text(name) })) };
  }

  open({ program, tables }: Project): void {
    const state = this.newState(programName, program, asp, bracketMatching(), markedRules);
    this.files.clear();
    this.files.set(programName, state);
    for (const table of tables) this.store(table);
    this.display(programName, state);
  }

  /** Adds a table, in place of any other for its predicate. */
  addTable(table: Table): void {
    this.show(programName);
    this.show(this.store(table));
    this.onEdit();
  }

  showProblems(problems: Problem[]): void {
    for (const name of this.files.keys()) {
      this.change(name, (state) =>
        setDiagnostics(
          state,
          problems.flatMap((problem) => (problem.position?.file === name ? [diagnosticOf(state.doc, problem.position, problem)] : [])),
        ),
      );
    }
  }

  mark(marks: Mark[]): void {
    this.change(programName, () => ({ effects: setMarks.of(marks) }));
  }

  goTo(position: Position): void {
    if (!this.files.has(position.file)) return;
    this.show(position.file);
    const anchor = offsetOf(this.view.state.doc, position);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.view.focus();
  }

  private newState(name: string, doc: string, ...extensions: Extension[]): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        extensions,
        lineNumbers(),
        lintGutter(),
        highlightActiveLineGutter(),
        history(),
        EditorView.lineWrapping,
        // Mod-Enter runs the program.
        keymap.of([...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": name }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) this.onEdit();
        }),
      ],
    });
  }

  private store({ predicate, text }: Table): string {
    const name = predicate + tableSuffix;
    this.files.set(name, this.newState(name, text));
    return name;
  }

  private remove(name: string): void {
    this.show(programName);
    this.files.delete(name);
    this.drawTabs();
    this.onEdit();
  }

  private state(name: string): EditorState | undefined {
    return name === this.shown ? this.view.state : this.files.get(name);
  }

  private change(name: string, spec: (state: EditorState) => TransactionSpec): void {
    const state = this.state(name);
    if (name === this.shown) this.view.dispatch(spec(this.view.state));
    else if (state) this.files.set(name, state.update(spec(state)).state);
  }

  private show(name: string): void {
    const state = this.files.get(name);
    if (name === this.shown || !state) return;
    this.files.set(this.shown, this.view.state);
    this.display(name, state);
  }

  private display(name: string, state: EditorState): void {
    this.shown = name;
    this.view.setState(state);
    this.drawTabs();
  }

  private drawTabs(): void {
    const tab = (name: string): HTMLElement =>
      html(
        "span",
        { class: "file" },
        button({ class: "tab", "aria-pressed": String(name === this.shown) }, () => this.show(name), name),
        name !== programName && button({ class: "close", "aria-label": `Remove ${name}` }, () => this.remove(name), "×"),
      );
    this.tabs.replaceChildren(...[...this.files.keys()].map(tab));
  }
}
