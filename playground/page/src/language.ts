// Highlighting for clingo's language. It only tells tokens apart; errors come from the real parser.

import { HighlightStyle, StreamLanguage, syntaxHighlighting, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

interface State {
  /** How many block comments are open. They nest. */
  comments: number;
}

const tokens: [RegExp, string][] = [
  [/^%.*/, "comment"],
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [/^(?:#[a-z]+\+?|not(?![\w']))/, "keyword"],
  [/^(?::-|:~)/, "keyword"],
  [/^@?[_']*[a-z][\w']*(?=\()/, "propertyName"],
  [/^[_']*[a-z][\w']*/, "name"],
  [/^(?:[_']*[A-Z][\w']*|_)/, "variableName"],
  [/^(?:0x[\da-f]+|0o[0-7]+|0b[01]+|\d+)/i, "number"],
];

function token(stream: StringStream, state: State): string | null {
  if (stream.match("%*")) {
    state.comments++;
    return "comment";
  }
  if (state.comments > 0) {
    if (stream.match("*%")) state.comments--;
    else stream.next();
    return "comment";
  }
  for (const [pattern, name] of tokens) {
    if (stream.match(pattern)) return name;
  }
  stream.next();
  return null;
}

export const asp: Extension = [
  StreamLanguage.define<State>({ startState: () => ({ comments: 0 }), token, languageData: { commentTokens: { line: "%" } } }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, class: "comment" },
      { tag: tags.string, class: "string" },
      { tag: tags.keyword, class: "keyword" },
      { tag: tags.propertyName, class: "functor" },
      { tag: tags.variableName, class: "variable" },
      { tag: tags.number, class: "number" },
    ]),
  ),
];
