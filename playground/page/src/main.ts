// The page's entry point. It connects the editor, the user's programs and the results.

import { asUTF8, markedEncoding, tableOf } from "./bytes";
import { byId } from "./dom";
import { Editor } from "./editor";
import { notify } from "./notices";
import { Programs, type Origin } from "./programs";
import type { Example } from "./protocol";
import { Results } from "./results";
import { Tables } from "./tables";

/** Put in by tools/site.ts. */
declare const EXAMPLES: Example[];

const chooser = byId("chooser", HTMLInputElement);

const editor: Editor = new Editor(byId("editor", HTMLElement), byId("files", HTMLElement), {
  edited(): void {
    programs.save();
    results.noteEdit();
  },
  shown: (table) => tables.drawBar(table),
  removeAsked: (predicate) => tables.remove(predicate),
});
const results = new Results(editor);
const programs = new Programs(EXAMPLES, editor, opened);
const tables = new Tables(editor, programs);

function opened(origin: Origin): void {
  if (origin === "example") void results.run();
  else if (origin === "damaged link") results.offer("This link is damaged or cut short", "bad");
  else results.offer("Press Run", "idle");
}

async function share(): Promise<void> {
  const control = byId("share", HTMLElement);
  try {
    await programs.share();
  } catch {
    notify("This program and its tables are too large for a link. Download them instead.");
    return;
  }
  try {
    await navigator.clipboard.writeText(location.href);
    control.textContent = "Link copied";
  } catch {
    control.textContent = "Link is in the address bar";
  }
  setTimeout(() => (control.textContent = "Share"), 2500);
}

async function openProgram(file: File): Promise<void> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = asUTF8(bytes) === undefined ? markedEncoding(bytes) : "utf-8";
  if (!encoding) throw new Error("it is not UTF-8");
  programs.create({ program: new TextDecoder(encoding).decode(bytes), tables: [] }, file.name.replace(/\.[^.]*$/, ""));
}

/** Opens each program among files as a new one, and then adds the other files to the open program as tables. */
async function takeFiles(files: File[]): Promise<void> {
  const isProgram = ({ name }: File): boolean => /\.(lp4?|asp|dl|pl|clingo)$/i.test(name);
  for (const file of [...files.filter(isProgram), ...files.filter((file) => !isProgram(file))]) {
    try {
      if (isProgram(file)) await openProgram(file);
      else tables.add(await tableOf(file));
    } catch (cause) {
      notify(`${file.name} cannot be read: ${cause instanceof Error ? cause.message : String(cause)}`);
    }
  }
}

/** Catches a dragged file before the editor, which would paste it. */
function catchFiles(event: DragEvent): void {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  event.stopPropagation();
  if (event.type === "drop") void takeFiles([...event.dataTransfer.files]);
}

window.addEventListener("dragover", catchFiles, { capture: true });
window.addEventListener("drop", catchFiles, { capture: true });
chooser.onchange = (): void => {
  void takeFiles([...(chooser.files ?? [])]);
  chooser.value = "";
};
byId("limit", HTMLElement).onchange = (): void => {
  programs.saveLimit();
  void results.run();
};
byId("add-table", HTMLElement).onclick = (): void => chooser.click();
byId("run", HTMLElement).onclick = (): void => void results.run();
byId("stop", HTMLElement).onclick = (): void => results.stop();
byId("share", HTMLElement).onclick = share;
window.onkeydown = (event): void => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  void results.run();
};
await programs.followAddress();
