// What passes between the page and the solver. It is the part of docs/protocol.md that the page uses.

export const programName = "program.lp";

/** A file's bytes are in text if they are UTF-8, and otherwise in base64. */
export interface Table {
  predicate: string;
  /** The columns to take, if not all. */
  columns?: string[];
  text?: string;
  base64?: string;
}

/** All that the user has written. An edit makes a new Project, and a new Table if it is in one. */
export interface Project {
  program: string;
  tables: Table[];
}

export interface Example extends Project {
  name: string;
  title: string;
}

export interface Source {
  name: string;
  text: string;
}

export type Request =
  | { op: "vet" | "open"; sources: Source[]; tables: Table[] }
  | { op: "outline"; sources: Source[] }
  | { op: "solve"; limit: number; from: number; count: number; group: true; progress: boolean }
  | { op: "why" | "why-not"; atom: string; atoms: string[]; depth: number; seconds?: number }
  | { op: "conflict"; depth: number; seconds: number }
  | { op: "plan" }
  | { op: "csv"; atoms: string[]; columns: string[] };

/** Returns the fields of a request that give it a project. */
export function contentsOf({ program, tables }: Project): { sources: Source[]; tables: Table[] } {
  return { sources: [{ name: programName, text: program }], tables };
}

/** Lines and columns start at 1, and columns count code points. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

export interface Rule {
  position: Position;
  text: string;
}

export interface Message {
  position?: Position;
  end?: Position;
  message: string;
}

export interface Problem extends Message {
  warning: boolean;
}

export interface Found {
  number: number;
  costs: string[];
  seconds: number;
  atoms: string[];
  /** Each stands for the next count atoms. Shown terms that are no atoms have no name. */
  predicates?: { name: string; arity: number; count: number }[];
}

export interface Progress {
  answers: number;
  bound: string[];
  seconds: number;
}

export interface Summary extends Progress {
  exhausted: boolean;
  optimal: boolean;
}

export interface Reason {
  kind: string;
  text: string;
  rule?: Rule;
  bindings: string;
  costs: string[];
  unproven: boolean;
  /** The reason in the words of the command. */
  sentence: string;
  because: Reason[];
  given?: Reason[];
}

/** This and the next two mirror internal/lang/outline. */
export interface Outline {
  predicates: Record<string, Shape | undefined>;
  optimises: boolean;
  maximised: boolean[];
  hidden: string[];
}

export interface Shape {
  columns: string[];
  linked: boolean;
  span?: Span;
}

export interface Span {
  atoms: { signature: string; args: string[] }[];
  start: string;
  length: string;
}

export interface SolverEvent {
  warning?: Message;
  answer?: Found;
  progress?: Progress;
  /** The last event of a request has this, and the fields below. */
  done?: boolean;
  errors?: Message[];
  summary?: Summary;
  reason?: Reason;
  text?: string;
  result?: Outline;
}

export interface ToWorker {
  module: WebAssembly.Module;
  line: string;
}

/** A line of the solver's with the size of its memory, or why it has died. */
export type FromWorker = { line: string; bytes: number } | { crash: string };
