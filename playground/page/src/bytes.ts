// Files as tables. The page never guesses an encoding: the solver gets the bytes, and reads what the command reads.

import type { Table } from "./protocol";

export const tableSuffix = ".csv";

export function toBase64(bytes: Uint8Array): string {
  const chunk = 1 << 13;
  let text = "";
  for (let at = 0; at < bytes.length; at += chunk) text += String.fromCharCode(...bytes.subarray(at, at + chunk));
  return btoa(text);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
}

/** Returns the text of a file that is UTF-8. Its byte-order mark stays, so that the text stands for the same bytes. */
export function asUTF8(bytes: Uint8Array): string | undefined {
  try {
    return bytes.includes(0) ? undefined : new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export function bytesOf({ text, base64 }: Table): Uint8Array<ArrayBuffer> {
  return base64 === undefined ? new TextEncoder().encode(text) : fromBase64(base64);
}

/** The encodings that a table can be converted from, by the names that TextDecoder has for them. */
export const encodings: Record<string, string> = {
  "windows-1252": "Western (Windows)",
  macintosh: "Western (Mac)",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  shift_jis: "Japanese",
  gb18030: "Chinese",
  "euc-kr": "Korean",
  "utf-16le": "UTF-16",
  "utf-16be": "UTF-16, big-endian",
};

/** Returns the encoding that a byte-order mark names. */
export function markedEncoding([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

export function isPredicateName(name: string): boolean {
  return /^_*[a-z][\w']*$/.test(name) && name !== "not";
}

/** Latin letters that are no plain letter with an accent. */
const spellings: Record<string, string> = { ß: "ss", æ: "ae", œ: "oe", ø: "o", ł: "l", đ: "d", ð: "d", þ: "th", ı: "i" };

/** "Night Shifts.csv" gives night_shifts, "Équipe.csv" gives equipe, and "2024.csv" gives table_2024. */
function predicateOf(file: string): string {
  const letters = file
    .replace(/\.[^.]*$/, "")
    .toLowerCase()
    .normalize("NFKD")
    .replace(/\p{M}/gu, "");
  const name = letters
    .replace(/[^a-z0-9]/g, (c) => spellings[c] ?? "_")
    .split("_")
    .filter(Boolean)
    .join("_");
  return isPredicateName(name) ? name : `table_${name}`.replace(/_$/, "");
}

export async function tableOf(file: File): Promise<Table> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = asUTF8(bytes);
  return { predicate: predicateOf(file.name), ...(text === undefined ? { base64: toBase64(bytes) } : { text }) };
}

/** Returns name, or else name with the first number that makes it differ from all that are taken. */
export function freeName(name: string, separator: string, taken: string[]): string {
  let free = name;
  for (let number = 2; taken.includes(free); number++) free = `${name}${separator}${number}`;
  return free;
}
