// A project as text, for a link or the browser's storage. A link carries it after the "#", which browsers send to no server.
// Links and saved programs of every earlier release must stay readable, so fields are only ever added.

import { fromBase64, toBase64 } from "./bytes";
import type { Project, Table } from "./protocol";

/** A project with what belongs to it. */
export interface Parcel extends Project {
  name?: string;
  /** How many answers to find. */
  limit?: number;
  /** When it was last saved, in milliseconds. */
  saved?: number;
}

const prefix = "#program=";
/** A short link can unpack to a very large text. */
const maxBytes = 16 << 20;

type Unchecked<T> = { [Field in keyof T]?: unknown } | null;

function checkedTable(value: unknown): Table {
  const { predicate, columns, text, base64 } = (value as Unchecked<Table>) ?? {};
  if (typeof predicate !== "string") throw new Error("not a table");
  const table = { predicate, ...(Array.isArray(columns) ? { columns: columns.map(String) } : {}) };
  if (typeof text === "string") return { ...table, text };
  if (typeof base64 === "string") return { ...table, base64: btoa(atob(base64)) };
  throw new Error("not a table");
}

export function parseParcel(json: string): Parcel {
  const { program, tables, name, limit, saved } = (JSON.parse(json) as Unchecked<Parcel>) ?? {};
  if (typeof program !== "string" || !Array.isArray(tables)) throw new Error("not a project");
  return {
    program,
    tables: tables.map(checkedTable),
    name: typeof name === "string" ? name : undefined,
    limit: typeof limit === "number" ? limit : undefined,
    saved: typeof saved === "number" ? saved : undefined,
  };
}

/** Throws if the parcel is too large for a link to open. */
export async function fragmentOf(parcel: Parcel): Promise<string> {
  const json = new Blob([JSON.stringify(parcel)]);
  if (json.size > maxBytes) throw new Error("too large");
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  return prefix + toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function isLink(fragment: string): boolean {
  return fragment.startsWith(prefix);
}

/** Returns the parcel in a link's fragment, and throws if that is damaged. Punctuation after it is from the sentence that it stood in. */
export async function parcelOf(fragment: string): Promise<Parcel> {
  const [digits = ""] = /^[\w-]*/.exec(fragment.slice(prefix.length)) ?? [];
  const packed = new Blob([fromBase64(digits.replaceAll("-", "+").replaceAll("_", "/"))]);
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (size > maxBytes) throw new Error("too large");
      controller.enqueue(chunk);
    },
  });
  return parseParcel(await new Response(packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).text());
}
