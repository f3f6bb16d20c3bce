// What passes between the page and the solver. These types mirror solver/protocol.go.

export const programName = "program.lp";

export interface Table {
  predicate: string;
  text: string;
}

/** All that the user has written. */
export interface Project {
  program: string;
  tables: Table[];
}

export interface Example extends Project {
  name: string;
  title: string;
}

export interface Request extends Project {
  task: "check" | "solve" | "why" | "plan";
  limit?: number;
  atom?: string;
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

export interface Problem {
  position?: Position;
  end?: Position;
  message: string;
  warning: boolean;
}

export interface Row {
  atom: string;
  cells: string[];
}

export interface Predicate {
  name: string;
  arity: number;
  count: number;
  rows: Row[];
}

export interface Answer {
  number: number;
  costs: string[];
  predicates: Predicate[];
}

export interface Summary {
  answers: number;
  exhausted: boolean;
  optimal: boolean;
  seconds: number;
}

export interface Reason {
  kind: string;
  text: string;
  rule?: Rule;
  bindings: string;
  because: Reason[];
}

export interface SolverEvent {
  problem?: Problem;
  answer?: Answer;
  summary?: Summary;
  reason?: Reason;
  plan?: string;
  done?: boolean;
  /** The solver has died, for this reason. Only the worker sends it. */
  crash?: string;
  /** Comes with done, from a worker that has grown too large to keep. */
  bloated?: boolean;
}

export interface WorkerMessage {
  module: WebAssembly.Module;
  request: Request;
}
