import type { FromWorker, Message, Problem, Request, SolverEvent, ToWorker } from "./protocol";

let loading: Promise<WebAssembly.Module> | undefined;

/** Returns the solver. After a download that failed, the next call tries again. */
function loadSolver(): Promise<WebAssembly.Module> {
  loading ??= fetchSolver().catch((cause: unknown) => {
    loading = undefined;
    throw cause;
  });
  return loading;
}

/** The solver is stored compressed, so that it is small on any static host. */
async function fetchSolver(): Promise<WebAssembly.Module> {
  const response = await fetch("solver.wasm.gz");
  if (!response.ok) throw new Error(`solver.wasm.gz: ${response.status} ${response.statusText}`);
  let bytes = await response.arrayBuffer();
  // Some hosts label the file so that the browser has unpacked it already.
  if (new Uint8Array(bytes)[0] === 0x1f) {
    bytes = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  }
  return WebAssembly.compile(bytes);
}

/** WebAssembly never gives memory back, so a worker is not used again once it has this much. */
const keptBytes = 256 << 20;

/** Sends a request, passes each of its events to listen, and resolves to the last. After an error or a stop it never resolves. */
export type Send = (request: Request, listen?: (event: SolverEvent) => void) => Promise<SolverEvent>;

/** A worker that holds one dialogue at a time. A new one stops the one before. */
export class Solver {
  private worker?: Worker;
  private bytes = 0;
  private requests = 0;
  private finish?: (completed: boolean) => void;

  get busy(): boolean {
    return this.finish !== undefined;
  }

  /** Runs a dialogue to its end or its first error, and resolves to false if it was stopped before. */
  ask(dialogue: (send: Send) => Promise<unknown>, report: (problem: Problem) => void): Promise<boolean> {
    this.stop();
    const worker = (this.worker ??= new Worker("worker.js"));
    const ended = new Promise<boolean>((resolve) => (this.finish = resolve));
    const { finish } = this;
    const isOver = (): boolean => this.finish !== finish;
    const end = (errors: Message[] = [], dead = false): void => {
      if (isOver()) return;
      for (const error of errors) report({ ...error, warning: false });
      if (dead || this.bytes > keptBytes) this.discard();
      this.settle(true);
    };
    const die = (message: string): void => end([{ message }], true);
    const send: Send = (request, listen) =>
      new Promise((resolve) => {
        if (isOver()) return;
        worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
          if ("crash" in data) die(`The solver failed: ${data.crash}`);
          if ("crash" in data || isOver()) return;
          const event = JSON.parse(data.line) as SolverEvent;
          this.bytes = data.bytes;
          if (event.warning) report({ ...event.warning, warning: true });
          listen?.(event);
          if (event.errors) end(event.errors);
          else if (event.done) resolve(event);
        };
        const line = JSON.stringify({ id: ++this.requests, ...request });
        loadSolver().then(
          (module) => worker.postMessage({ module, line } satisfies ToWorker),
          (cause: unknown) => die(`The solver could not be loaded (${String(cause)}). Press Run to try again.`),
        );
      });
    worker.onerror = (event): void => {
      if (this.worker === worker) this.discard();
      die(`The solver failed: ${event.message || "it could not be loaded"}`);
    };
    void dialogue(send).then(() => end());
    return ended;
  }

  stop(): void {
    if (!this.busy) return;
    this.discard();
    this.settle(false);
  }

  private discard(): void {
    this.worker?.terminate();
    [this.worker, this.bytes] = [undefined, 0];
  }

  private settle(completed: boolean): void {
    this.finish?.(completed);
    this.finish = undefined;
  }
}
