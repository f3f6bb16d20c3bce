// The user's programs. Each has its own key in the browser's storage, so that tabs never write over each other's.

import { freeName } from "./bytes";
import { parseParcel, type Parcel } from "./share";

const prefix = "aspjit.program.";
/** The first release kept one program, without a name. It stays under its key. */
const draftKey = "aspjit.draft";
const draftName = "Your program";

export interface Entry extends Parcel {
  key: string;
  name: string;
}

/** A browser may forbid the storage altogether. */
function stored(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function storedKeys(): string[] {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(prefix) || key === draftKey);
  } catch {
    return [];
  }
}

export class Shelf {
  /** What the storage had no room for. It lives as long as the page. */
  private readonly unsaved = new Map<string, Entry>();
  /** The stored text of each program when this tab last opened or saved it. */
  private readonly seen = new Map<string, string | null>();

  get unsavedEntries(): Entry[] {
    return [...this.unsaved.values()];
  }

  /** Returns all programs, the last saved first. */
  list(): Entry[] {
    const keys = new Set([...this.unsaved.keys(), ...storedKeys()]);
    return [...keys].flatMap((key) => this.read(key) ?? []).sort((a, b) => (b.saved ?? 0) - (a.saved ?? 0));
  }

  open(key: string): Entry | undefined {
    if (!this.unsaved.has(key)) this.seen.set(key, stored(key));
    return this.read(key);
  }

  /** Saves a new program, under a name that no other has. */
  add(parcel: Parcel, name: string): Entry {
    const key = prefix + crypto.getRandomValues(new Uint32Array(2)).join("-");
    const taken = this.list().map((entry) => entry.name);
    return this.write({ ...parcel, key, name: freeName(name, " ", taken) });
  }

  /** Saves a program. If another tab has changed it in the meantime, this version becomes a copy with another key. */
  save(entry: Entry): Entry {
    if (!this.changedElsewhere(entry.key)) return this.write(entry);
    this.unsaved.delete(entry.key);
    return this.add(entry, `${entry.name} (copy)`);
  }

  remove(key: string): void {
    this.unsaved.delete(key);
    if (stored(key) !== null) localStorage.removeItem(key);
    for (const entry of this.unsavedEntries) {
      if (!this.changedElsewhere(entry.key)) this.write(entry);
    }
  }

  private changedElsewhere(key: string): boolean {
    const now = stored(key);
    return now !== null && now !== this.seen.get(key);
  }

  private read(key: string): Entry | undefined {
    const text = stored(key);
    if (this.unsaved.has(key) || text === null) return this.unsaved.get(key);
    try {
      const parcel = parseParcel(text);
      return { ...parcel, key, name: parcel.name ?? draftName };
    } catch {
      return undefined; // it is damaged, and left as it is
    }
  }

  private write(entry: Entry): Entry {
    const { key, ...parcel } = { ...entry, saved: Date.now() };
    try {
      const text = JSON.stringify(parcel);
      localStorage.setItem(key, text);
      this.seen.set(key, text);
      this.unsaved.delete(key);
    } catch {
      this.unsaved.set(key, { ...parcel, key });
    }
    return entry;
  }
}
