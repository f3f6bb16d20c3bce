// Runs the solver off the page's thread.

import "go:wasm_exec";
import type { SolverEvent, WorkerMessage } from "./protocol";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by solver/main_js.go once it has started. */
declare function aspjit(request: string, reply: (event: string) => void): void;

const send = (event: SolverEvent): void => postMessage(event);
const crash = (cause: unknown): void => send({ crash: String(cause) });

async function start(module: WebAssembly.Module): Promise<void> {
  const go = new Go();
  const instance = await WebAssembly.instantiate(module, go.importObject);
  go.run(instance).then(() => crash("it exited, perhaps for lack of memory"), crash);
}

let started: Promise<void> | undefined;

onmessage = ({ data }: MessageEvent<WorkerMessage>): void => {
  started ??= start(data.module);
  started.then(() => aspjit(JSON.stringify(data.request), (event) => send(JSON.parse(event) as SolverEvent))).catch(crash);
};
