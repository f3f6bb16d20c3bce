// Runs the solver off the page's thread. It passes on the lines of the protocol as they are.

import "go:wasm_exec";
import type { FromWorker, ToWorker } from "./protocol";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}

/** Defined by solver/main_js.go once it has started. */
declare function request(line: string): void;

const send = (message: FromWorker): void => postMessage(message);
const crash = (cause: unknown): void => send({ crash: String(cause) });

async function start(module: WebAssembly.Module): Promise<void> {
  const go = new Go();
  const instance = await WebAssembly.instantiate(module, go.importObject);
  const memory = instance.exports.mem as WebAssembly.Memory;
  Object.assign(globalThis, { answer: (line: string) => send({ line, bytes: memory.buffer.byteLength }) });
  go.run(instance).then(() => crash("it exited, perhaps for lack of memory"), crash);
}

let started: Promise<void> | undefined;

onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  started ??= start(data.module);
  started.then(() => request(data.line)).catch(crash);
};
