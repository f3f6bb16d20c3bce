// Builds the static site, and serves it on the loopback address.

import { context, build } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Example } from "../src/protocol";

const page = join(import.meta.dirname, "..");
export const repository = join(page, "..", "..");
export const dist = join(page, "dist");

/** The example that the page opens with. */
const firstExample = "packages";

function go(args: string[], env: NodeJS.ProcessEnv = {}): string {
  return execFileSync(process.env.GO ?? "go", args, { cwd: repository, env: { ...process.env, ...env }, encoding: "utf8" }).trim();
}

/** An example's first sentence is its title, and the command in its comments names its tables. */
function readExample(file: string): Example {
  const read = (path: string): string => readFileSync(join(repository, path), "utf8");
  const program = read(join("examples", file));
  const name = basename(file, ".lp");
  const tables = [...program.matchAll(/--facts (\w+)=(\S+)/g)].map(([, predicate = "", path = ""]) => ({ predicate, text: read(path) }));
  return { name, title: /^% ([^.:\n]+)/.exec(program)?.[1] ?? name, program, tables };
}

export function readExamples(): Example[] {
  const all = readdirSync(join(repository, "examples")).filter((file) => file.endsWith(".lp")).sort().map(readExample);
  return [...all.filter(({ name }) => name === firstExample), ...all.filter(({ name }) => name !== firstExample)];
}

export async function buildSite(): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  mkdirSync(dist);
  const wasm = join(dist, "solver.wasm");
  go(["build", "-trimpath", "-ldflags=-s -w", "-o", wasm, "./playground/solver"], { GOOS: "js", GOARCH: "wasm" });
  writeFileSync(wasm + ".gz", gzipSync(readFileSync(wasm), { level: 9 }));
  rmSync(wasm);
  await build({
    entryPoints: ["main.ts", "worker.ts", "style.css", "index.html", "icon.svg"].map((file) => join(page, "src", file)),
    outdir: dist,
    bundle: true,
    minify: true,
    format: "esm",
    loader: { ".html": "copy", ".svg": "copy" },
    // The glue must come from the Go release that compiled the solver.
    alias: { "go:wasm_exec": join(go(["env", "GOROOT"]), "lib", "wasm", "wasm_exec.js") },
    define: { EXAMPLES: JSON.stringify(readExamples()) },
  });
}

export interface Server {
  url: string;
  close(): Promise<void>;
}

/** Without a port, it takes a free one from 8000 on. */
export async function serveSite(port?: number): Promise<Server> {
  const server = await context({});
  const bound = await server.serve({ servedir: dist, host: "127.0.0.1", port });
  return { url: `http://127.0.0.1:${bound.port}/`, close: () => server.dispose() };
}
