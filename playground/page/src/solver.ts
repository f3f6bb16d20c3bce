import type { Request, SolverEvent, WorkerMessage } from "./protocol";

/** Fetches the solver. It is stored compressed, so that it is small on any static host. */
export async function loadSolver(): Promise<WebAssembly.Module> {
  const response = await fetch("solver.wasm.gz");
  if (!response.ok) throw new Error(`solver.wasm.gz: ${response.status} ${response.statusText}`);
  let bytes = await response.arrayBuffer();
  // Some hosts label the file so that the browser has unpacked it already.
  if (new Uint8Array(bytes)[0] === 0x1f) {
    bytes = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  }
  return WebAssembly.compile(bytes);
}

/** A worker that does one request at a time. A new request stops the one before. */
export class Solver {
  private worker?: Worker;
  private finish?: (completed: boolean) => void;

  constructor(private readonly module: Promise<WebAssembly.Module>) {}

  get busy(): boolean {
    return this.finish !== undefined;
  }

  /** Passes each event to listen, and resolves to false if the request was stopped. */
  ask(request: Request, listen: (event: SolverEvent) => void): Promise<boolean> {
    this.stop();
    const worker = (this.worker ??= new Worker("worker.js"));
    const fail = (message: string): void => {
      if (this.worker !== worker) return;
      listen({ problem: { message, warning: false } });
      this.discard();
      this.settle(true);
    };
    worker.onerror = (event): void => fail(`The solver failed: ${event.message || "it could not be loaded"}`);
    worker.onmessage = ({ data }: MessageEvent<SolverEvent>): void => {
      if (this.worker !== worker) return;
      if (data.bloated) this.discard();
      if (data.crash !== undefined) fail(`The solver failed: ${data.crash}`);
      else if (data.done) this.settle(true);
      else listen(data);
    };
    this.module.then(
      (module) => worker.postMessage({ module, request } satisfies WorkerMessage),
      (cause: unknown) => fail(`The solver could not be loaded: ${String(cause)}`),
    );
    return new Promise((resolve) => (this.finish = resolve));
  }

  stop(): void {
    if (!this.busy) return;
    this.discard();
    this.settle(false);
  }

  private discard(): void {
    this.worker?.terminate();
    this.worker = undefined;
  }

  private settle(completed: boolean): void {
    this.finish?.(completed);
    this.finish = undefined;
  }
}
