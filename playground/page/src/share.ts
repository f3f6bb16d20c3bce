// A project as text: in a link, in the browser's storage, and from a file.
// A link carries it after the "#", which browsers send to no server.

import type { Project, Table } from "./protocol";

const prefix = "#program=";
const draftKey = "aspjit.draft";
/** A short link can unpack to a very large text. */
const maxBytes = 16 << 20;

function isTable(value: unknown): value is Table {
  const table = value as Partial<Table> | null;
  return typeof table?.predicate === "string" && typeof table.text === "string";
}

function parseProject(json: string): Project {
  const project = JSON.parse(json) as Partial<Project> | null;
  if (typeof project?.program !== "string" || !Array.isArray(project.tables) || !project.tables.every(isTable)) {
    throw new Error("not a project");
  }
  return { program: project.program, tables: project.tables };
}

export async function fragmentOf(project: Project): Promise<string> {
  const packed = new Blob([JSON.stringify(project)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Returns the project in a fragment, if it has one, and throws if that is damaged. */
export async function projectOf(fragment: string): Promise<Project | undefined> {
  if (!fragment.startsWith(prefix)) return undefined;
  const packed = Uint8Array.from(atob(fragment.slice(prefix.length).replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > maxBytes) throw new Error("too large");
      controller.enqueue(chunk);
    },
  });
  return parseProject(await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).text());
}

/** Keeps a project for the next visit, if the browser allows it and has room. */
export function saveDraft(project: Project): void {
  try {
    localStorage.setItem(draftKey, JSON.stringify(project));
  } catch (cause) {
    console.warn("The draft was not saved:", cause);
  }
}

export function loadDraft(): Project | undefined {
  try {
    return parseProject(localStorage.getItem(draftKey) ?? "null");
  } catch {
    return undefined;
  }
}

function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Reads a file as a table whose predicate is named after it: "Night Shifts.csv" gives night_shifts. */
export async function tableOf(file: File): Promise<Table> {
  const name = file.name.replace(/\.[^.]*$/, "").toLowerCase();
  const predicate = name.replace(/^[^a-z]+/, "").replace(/[^a-z0-9]+/g, "_") || "row";
  return { predicate, text: decode(new Uint8Array(await file.arrayBuffer())) };
}
