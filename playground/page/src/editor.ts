// The editor, with one tab for the program and one for each table.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, type TransactionSpec } from "@codemirror/state";
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { bytesOf, markedEncoding, tableSuffix } from "./bytes";
import { button, html, keepingFocus } from "./dom";
import { asp } from "./language";
import { diagnosticOf, markedRules, offsetOf, setMarks, type Mark } from "./marks";
import { programName, type Position, type Problem, type Project, type Table } from "./protocol";

export interface Listener {
  edited(): void;
  /** A tab is now shown: that of a table, or of the program. */
  shown(table?: Table): void;
  removeAsked(predicate: string): void;
}

const fileOf = ({ predicate }: Table): string => predicate + tableSuffix;

export class Editor {
  project: Project = { program: "", tables: [] };
  /** How a table that is not UTF-8 is shown. The solver gets its bytes, whatever this is. */
  previewEncoding = "";

  private readonly view: EditorView;
  /** By file name. The view has a newer state of the file that is shown. */
  private readonly files = new Map<string, EditorState>();
  private shown = programName;
  private problems: Problem[] = [];

  constructor(
    parent: HTMLElement,
    private readonly tabs: HTMLElement,
    private readonly listener: Listener,
  ) {
    this.view = new EditorView({ parent });
  }

  open({ program, tables }: Project): void {
    const hint = placeholder("Write facts and rules here, or drop a file.");
    const state = this.newState(programName, program, asp, bracketMatching(), markedRules, hint);
    this.project = { program: state.doc.toString(), tables };
    this.problems = [];
    this.files.clear();
    this.files.set(programName, state);
    for (const table of tables) this.files.set(fileOf(table), this.tableState(table));
    this.display(programName);
  }

  focus(): void {
    this.view.focus();
  }

  /** Adds a table, or puts it in the place of the one that has the predicate replaced. */
  putTable(table: Table, replaced?: string): void {
    const { program, tables } = this.project;
    const old = tables.find(({ predicate }) => predicate === replaced);
    this.files.set(this.shown, this.view.state);
    if (old) this.files.delete(fileOf(old));
    this.files.set(fileOf(table), this.tableState(table));
    this.project = { program, tables: old ? tables.map((other) => (other === old ? table : other)) : [...tables, table] };
    this.display(fileOf(table));
    this.listener.edited();
  }

  removeTable(predicate: string): void {
    const name = predicate + tableSuffix;
    this.files.set(this.shown, this.view.state);
    this.files.delete(name);
    this.project = { ...this.project, tables: this.project.tables.filter((table) => table.predicate !== predicate) };
    this.display(this.shown === name ? programName : this.shown);
    this.listener.edited();
  }

  preview(encoding: string): void {
    const table = this.shownTable();
    if (!table) return;
    this.previewEncoding = encoding;
    this.view.setState(this.tableState(table, encoding));
    this.showProblems(this.problems);
  }

  showProblems(problems: Problem[]): void {
    this.problems = problems;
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
          if (update.docChanged) this.noteEdit(name, update.state.doc.toString());
        }),
      ],
    });
  }

  private tableState(table: Table, encoding = this.likelyEncoding(table)): EditorState {
    if (table.text !== undefined) return this.newState(fileOf(table), table.text.replace(/^\ufeff/, ""));
    return this.newState(fileOf(table), new TextDecoder(encoding).decode(bytesOf(table)), EditorState.readOnly.of(true));
  }

  private likelyEncoding({ base64 = "" }: Table): string {
    return markedEncoding(bytesOf({ predicate: "", base64: base64.slice(0, 4) })) ?? "windows-1252";
  }

  private noteEdit(name: string, text: string): void {
    const { program, tables } = this.project;
    if (name === programName) this.project = { program: text, tables };
    else this.project = { program, tables: tables.map((table) => (fileOf(table) === name ? { ...table, text } : table)) };
    this.listener.edited();
  }

  private shownTable(): Table | undefined {
    return this.project.tables.find((table) => fileOf(table) === this.shown);
  }

  private change(name: string, spec: (state: EditorState) => TransactionSpec): void {
    const state = this.files.get(name);
    if (name === this.shown) this.view.dispatch(spec(this.view.state));
    else if (state) this.files.set(name, state.update(spec(state)).state);
  }

  private show(name: string): void {
    if (name === this.shown) return;
    this.files.set(this.shown, this.view.state);
    this.display(name);
  }

  private display(name: string): void {
    const state = this.files.get(name);
    if (!state) return;
    this.shown = name;
    this.view.setState(state);
    const table = this.shownTable();
    if (table?.base64 !== undefined) this.preview(this.likelyEncoding(table));
    this.drawTabs();
    this.listener.shown(table);
  }

  private drawTabs(): void {
    const tab = (name: string, table?: Table): HTMLElement =>
      html(
        "span",
        { class: "file" },
        button({ class: "tab", "aria-pressed": String(name === this.shown), "data-focus": name }, () => this.show(name), name),
        // When this button goes, the focus moves to the program's tab.
        table &&
          button(
            { class: "close", "aria-label": `Remove ${name}`, "data-focus": programName },
            () => this.listener.removeAsked(table.predicate),
            "×",
          ),
      );
    keepingFocus(this.tabs, () =>
      this.tabs.replaceChildren(tab(programName), ...this.project.tables.map((table) => tab(fileOf(table), table))),
    );
  }
}
