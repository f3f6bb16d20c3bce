// Which program is open: an example, a shared one or one of the user's. It keeps the editor, the list and the address in step.
//
// Examples and links never change. The first edit of one makes a new program of the user's.

import { bytesOf, tableSuffix } from "./bytes";
import { button, byId, download, html } from "./dom";
import type { Editor } from "./editor";
import { notify, openDialog } from "./notices";
import type { Example } from "./protocol";
import { fragmentOf, isLink, parcelOf, type Parcel } from "./share";
import { Shelf, type Entry } from "./shelf";

/** How a program came to be open. Only an example is known to end, and so runs by itself. */
export type Origin = "example" | "other" | "damaged link";

/** The place of a program is the name of an example, a key on the shelf, or this. */
const shared = "shared";

function downloadAll({ name, program, tables }: Parcel): void {
  download(`${name ?? "program"}.lp`, program);
  for (const table of tables) download(table.predicate + tableSuffix, bytesOf(table));
}

export class Programs {
  private readonly shelf = new Shelf();
  private readonly picker = byId("examples", HTMLSelectElement);
  private readonly limit = byId("limit", HTMLSelectElement);
  private readonly warning = html("div", { id: "unsaved", class: "bar bad", hidden: "" });

  private place = "";
  private name = "";
  private isSaved = false;
  /** Counts what was opened, so that a link that is slow to unpack cannot replace a later choice. */
  private openings = 0;

  constructor(
    private readonly examples: Example[],
    private readonly editor: Editor,
    private readonly onOpen: (origin: Origin) => void,
  ) {
    byId("notices", HTMLElement).append(this.warning);
    this.picker.onchange = (): void => this.go(this.picker.value);
    byId("new", HTMLElement).onclick = (): void => this.create({ program: "", tables: [] }, "Untitled");
    byId("manage", HTMLElement).onclick = (): void => this.manage();
    window.onpopstate = (): void => void this.followAddress();
    window.onstorage = (): void => this.drawList();
    window.onbeforeunload = (event): void => {
      if (this.shelf.unsavedEntries.length > 0) event.preventDefault();
    };
  }

  /** Opens what this entry of the browser's history stands for, or else the program that was saved last. */
  async followAddress(): Promise<void> {
    const place: unknown = history.state;
    if (typeof place === "string" && this.open(place)) return;
    if (isLink(location.hash)) return this.openLink();
    this.openLatest();
  }

  /** Saves what is in the editor. */
  save(): void {
    const before = this.place;
    const parcel = { ...this.editor.project, limit: Number(this.limit.value) };
    const wasSaved = this.isSaved;
    const entry = wasSaved ? this.shelf.save({ ...parcel, key: before, name: this.name }) : this.shelf.add(parcel, `${this.name} (edited)`);
    if (entry.key !== before && wasSaved)
      notify(`“${this.name}” was changed in another tab. Both versions are kept, and this one is now “${entry.name}”.`);
    const renamed = entry.key !== before || entry.name !== this.picker.selectedOptions[0]?.text;
    [this.place, this.name, this.isSaved] = [entry.key, entry.name, true];
    this.openings++;
    if (entry.key !== before || location.hash) this.record(wasSaved ? "replaceState" : "pushState");
    if (renamed) this.drawList();
    this.warnOfUnsaved();
  }

  /** Saves the number of answers, if that takes no new program. */
  saveLimit(): void {
    if (this.isSaved) this.save();
  }

  create(parcel: Parcel, name: string): void {
    this.go(this.shelf.add(parcel, name).key);
    this.editor.focus();
  }

  /** Returns a function that opens the present program again, and reports whether it still exists. */
  bookmark(): () => boolean {
    const place = this.place;
    return () => {
      if (this.place !== place) this.go(place);
      return this.place === place;
    };
  }

  /** Puts a link into the address bar. */
  async share(): Promise<void> {
    const opening = this.openings;
    const fragment = await fragmentOf({ ...this.editor.project, name: this.name, limit: Number(this.limit.value) });
    if (opening === this.openings) history.replaceState(this.place, "", fragment);
  }

  private go(place: string): void {
    if (this.open(place)) this.record("pushState");
    else this.drawList();
  }

  private record(how: "pushState" | "replaceState"): void {
    history[how](this.place, "", location.pathname + location.search);
  }

  private openLatest(): void {
    this.open(this.shelf.list()[0]?.key ?? this.examples[0]?.name ?? "");
    this.record("replaceState");
  }

  private open(place: string): boolean {
    const example = this.examples.find(({ name }) => name === place);
    const parcel = example ? { ...example, name: example.title } : this.shelf.open(place);
    if (parcel) this.show(place, parcel, example ? "example" : "other");
    return parcel !== undefined;
  }

  private async openLink(): Promise<void> {
    const opening = ++this.openings;
    const parcel = await parcelOf(location.hash).catch(() => undefined);
    if (opening === this.openings) this.show(shared, parcel ?? { program: "", tables: [] }, parcel ? "other" : "damaged link");
  }

  private show(place: string, parcel: Parcel, origin: Origin): void {
    [this.place, this.name, this.isSaved] = [place, parcel.name ?? "Shared program", place !== shared && origin !== "example"];
    this.openings++;
    this.limit.value = String(parcel.limit ?? 1);
    if (this.limit.selectedIndex < 0) this.limit.selectedIndex = 0;
    this.editor.open(parcel);
    this.drawList();
    this.onOpen(origin);
  }

  private drawList(): void {
    const option = (value: string, label: string): HTMLElement => html("option", { value }, label);
    const entries: Pick<Entry, "key" | "name">[] = this.shelf.list();
    // Another tab may have deleted the program that is open here. The next edit saves it again.
    if (this.isSaved && !entries.some(({ key }) => key === this.place)) entries.unshift({ key: this.place, name: this.name });
    const groups = {
      "From a link": this.place === shared ? [option(shared, this.name)] : [],
      "Your programs": entries.map(({ key, name }) => option(key, name)),
      Examples: this.examples.map(({ name, title }) => option(name, title)),
    };
    this.picker.replaceChildren(
      ...Object.entries(groups).flatMap(([label, options]) => (options.length ? html("optgroup", { label }, ...options) : [])),
    );
    this.picker.value = this.place;
    this.warnOfUnsaved();
  }

  private warnOfUnsaved(): void {
    const entries = this.shelf.unsavedEntries;
    const names = entries.map(({ name }) => `“${name}”`).join(", ");
    const cure = "Delete a program or a table to make room, or download your work.";
    const text = `Not saved: ${names}. The browser's storage is full or turned off. ${cure}`;
    this.warning.hidden = entries.length === 0;
    if (this.warning.firstChild?.textContent === text) return;
    this.warning.replaceChildren(
      html("span", {}, text),
      button({}, () => this.shelf.unsavedEntries.forEach(downloadAll), "Download"),
    );
  }

  private manage(): void {
    openDialog({
      title: this.isSaved ? "This program" : "Save a copy of this program",
      fields: [{ label: "Name", value: this.name }],
      actions: {
        Download: () => downloadAll({ ...this.editor.project, name: this.name }),
        ...(this.isSaved ? { Delete: () => this.remove() } : {}),
      },
      submit: ([name = ""]) => {
        if (name === "") return "A program needs a name.";
        if (this.shelf.list().some((other) => other.name === name && other.key !== this.place)) return "Another program has this name.";
        this.name = name;
        if (this.isSaved) this.save();
        else this.create({ ...this.editor.project, limit: Number(this.limit.value) }, name);
        return undefined;
      },
    });
  }

  private remove(): void {
    const parcel = this.shelf.open(this.place) ?? this.editor.project;
    const name = this.name;
    this.shelf.remove(this.place);
    this.openLatest();
    notify(`“${name}” is deleted.`, { Undo: () => this.create(parcel, name) });
  }
}
