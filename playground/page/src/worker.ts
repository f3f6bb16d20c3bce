// Runs the solver off the page's thread.

import "go:wasm_exec";
import type { Request, SolverEvent, WorkerMessage } from "./protocol";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by solver/main_js.go once it has started. */
declare function aspjit(request: string, reply: (event: string) => void): void;

const send = (event: SolverEvent): void => postMessage(event);
const crash = (cause: unknown): void => send({ crash: String(cause) });

/** WebAssembly never gives memory back, so a worker is not used again once it has this much. */
const keptBytes = 256 << 20;

async function start(module: WebAssembly.Module): Promise<WebAssembly.Memory> {
  const go = new Go();
  const instance = await WebAssembly.instantiate(module, go.importObject);
  go.run(instance).then(() => crash("it exited, perhaps for lack of memory"), crash);
  return instance.exports.mem as WebAssembly.Memory;
}

function serve(request: Request, memory: WebAssembly.Memory): void {
  aspjit(JSON.stringify(request), (json) => {
    const event = JSON.parse(json) as SolverEvent;
    send({ ...event, bloated: event.done && memory.buffer.byteLength > keptBytes });
  });
}

let started: Promise<WebAssembly.Memory> | undefined;

onmessage = ({ data }: MessageEvent<WorkerMessage>): void => {
  started ??= start(data.module);
  started.then((memory) => serve(data.request, memory)).catch(crash);
};
