// From the solver's places to ranges of the editor, and the marks that stand on them.

import type { Diagnostic } from "@codemirror/lint";
import { StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import { programName, type Position, type Problem } from "./protocol";

export function offsetOf(doc: Text, { line, column }: Position): number {
  if (line > doc.lines) return doc.length;
  const { from, text } = doc.line(Math.max(line, 1));
  return (
    from +
    Array.from(text)
      .slice(0, Math.max(column - 1, 0))
      .join("").length
  );
}

/** A problem whose end is unknown is underlined to the end of the word at its place. */
export function diagnosticOf(doc: Text, position: Position, problem: Problem): Diagnostic {
  const from = offsetOf(doc, position);
  const word = /^(?:[#@]?[\w']+|.)/u.exec(doc.sliceString(from, doc.lineAt(from).to));
  const to = problem.end ? Math.max(from, offsetOf(doc, problem.end)) : from + (word?.[0].length ?? 0);
  return { from, to, severity: problem.warning ? "warning" : "error", message: problem.message };
}

export interface Mark {
  /** Where a statement starts. */
  position: Position;
  /** The CSS class. */
  style: string;
}

export const setMarks = StateEffect.define<Mark[]>();

/** Returns the end of the statement that starts at from: its full stop, or the brackets after that. */
function endOfStatement(text: string, from: number): number {
  const tokens = /"(?:[^"\\]|\\.)*"|%\*[^]*?\*%|%.*|\.\.|(\.(?:\s*\[[^\]]*\])?)/g;
  tokens.lastIndex = from;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    if (token[1]) return tokens.lastIndex;
  }
  return text.length;
}

function decorate(doc: Text, marks: Mark[]): DecorationSet {
  const text = marks.length > 0 ? doc.toString() : "";
  const distinct = new Map(
    marks.filter(({ position }) => position.file === programName).map((mark) => [offsetOf(doc, mark.position), mark]),
  );
  const ranges = [...distinct].flatMap(([from, { style }]) => {
    const to = endOfStatement(text, from);
    return to > from ? [Decoration.mark({ class: style }).range(from, to)] : [];
  });
  return Decoration.set(ranges, true);
}

/** The marked rules. An edit clears them, since they describe the program that was run. */
export const markedRules = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, transaction) {
    for (const effect of transaction.effects) {
      if (effect.is(setMarks)) return decorate(transaction.newDoc, effect.value);
    }
    return transaction.docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});
