// What can be done with a table: add, rename, pick columns, convert and remove it. None of it loses a table unasked.

import { bytesOf, encodings, freeName, isPredicateName, tableSuffix } from "./bytes";
import { button, byId, download, html } from "./dom";
import type { Editor } from "./editor";
import { notify, openDialog } from "./notices";
import type { Programs } from "./programs";
import type { Table } from "./protocol";

export class Tables {
  private readonly bar = byId("table-bar", HTMLElement);

  constructor(
    private readonly editor: Editor,
    private readonly programs: Programs,
  ) {}

  /** Adds a table beside any other of its name. */
  add(table: Table): void {
    const predicate = freeName(table.predicate, "_", this.names());
    this.editor.putTable({ ...table, predicate });
    if (predicate === table.predicate) return;
    const reopen = this.programs.bookmark();
    const replace = (): void => {
      const [older, newer] = reopen() ? [this.find(table.predicate), this.find(predicate)] : [];
      if (older) this.remove(older.predicate);
      if (newer) this.editor.putTable({ ...newer, predicate: table.predicate, columns: older?.columns }, predicate);
    };
    notify(`There is a table ${table.predicate} already, so the new one is ${predicate}.`, { "Replace the old one": replace });
  }

  remove(predicate: string): void {
    const table = this.find(predicate);
    if (!table) return;
    this.editor.removeTable(predicate);
    const reopen = this.programs.bookmark();
    const undo = (): void => {
      reopen();
      this.add(table);
    };
    notify(`${predicate}${tableSuffix} is removed.`, { Undo: undo });
  }

  /** Describes the table that the editor shows, if it shows one. */
  drawBar(table?: Table): void {
    this.bar.hidden = !table;
    if (!table) return;
    const { predicate, columns, base64 } = table;
    const atom = columns ? `${predicate}(${columns.join(",")})` : predicate;
    this.bar.replaceChildren(
      html("span", {}, "Each row is a fact of ", html("code", {}, atom), base64 === undefined ? "." : ". To edit it, convert it to UTF-8."),
      ...(base64 === undefined ? [] : this.converter(table)),
      button({}, () => this.configure(predicate), "Rename or pick columns"),
    );
  }

  private converter(table: Table): HTMLElement[] {
    const options = Object.entries(encodings).map(([value, label]) => html("option", { value }, label));
    const choice = html("select", { "aria-label": "The encoding of the file" }, ...options);
    choice.value = this.editor.previewEncoding;
    choice.onchange = (): void => this.editor.preview(choice.value);
    const convert = (): void => {
      const { predicate, columns } = table;
      this.editor.putTable({ predicate, columns, text: new TextDecoder(choice.value).decode(bytesOf(table)) }, predicate);
      const reopen = this.programs.bookmark();
      const undo = (): void => {
        if (reopen()) this.add(table);
      };
      notify(`${predicate}${tableSuffix} is converted to UTF-8.`, { "Get the original back": undo });
    };
    return [choice, button({}, convert, "Convert")];
  }

  private configure(predicate: string): void {
    const table = this.find(predicate);
    if (!table) return;
    openDialog({
      title: "This table",
      fields: [
        { label: "Predicate", value: predicate },
        {
          label: "Columns",
          value: table.columns?.join(", ") ?? "",
          hint: "Leave it empty for all. “Name, Price*100” takes two, and scales decimals.",
        },
      ],
      actions: { Download: () => download(predicate + tableSuffix, bytesOf(table)) },
      submit: ([name = "", list = ""]) => {
        if (!isPredicateName(name)) return "A predicate starts with a lower-case letter, and has only the letters a to z, digits and _.";
        if (name !== predicate && this.find(name)) return "Another table has this name.";
        const columns = list
          .split(",")
          .map((column) => column.trim())
          .filter(Boolean);
        this.editor.putTable({ ...table, predicate: name, columns: columns.length > 0 ? columns : undefined }, predicate);
        return undefined;
      },
    });
  }

  private names(): string[] {
    return this.editor.project.tables.map(({ predicate }) => predicate);
  }

  private find(predicate: string): Table | undefined {
    return this.editor.project.tables.find((table) => table.predicate === predicate);
  }
}
