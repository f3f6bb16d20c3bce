// The page's entry point: the toolbar, and where a project comes from.

import { byId, html } from "./dom";
import { Editor } from "./editor";
import type { Example, Project } from "./protocol";
import { Results } from "./results";
import { fragmentOf, loadDraft, projectOf, saveDraft, tableOf } from "./share";
import { loadSolver } from "./solver";

/** Put in by tools/site.ts. */
declare const EXAMPLES: Example[];
const examples = EXAMPLES;

const picker = byId("examples", HTMLSelectElement);
const limit = byId("limit", HTMLSelectElement);
const chooser = byId("chooser", HTMLInputElement);
const draftOption = html("option", { value: "draft" }, "Your program");
const sharedOption = html("option", { value: "shared", hidden: "" }, "Shared program");

const editor = new Editor(byId("editor", HTMLElement), byId("files", HTMLElement), edited);
const results = new Results(editor, loadSolver());
/** What the user last edited. It outlives a look at an example. */
let draft = loadDraft();

function run(): void {
  void results.run(Number(limit.value));
}

function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function edited(): void {
  draft = editor.project;
  saveDraft(draft);
  draftOption.hidden = false;
  draftOption.selected = true;
  forgetLink();
  results.noteEdit();
}

/** Opens a project without running it: unlike an example, it may never end. */
function offer(project: Project, option: HTMLOptionElement): void {
  option.selected = true;
  editor.open(project);
  results.reset("Press Run");
  results.noteEdit();
}

function openPicked(): void {
  const example = examples.find(({ name }) => name === picker.value);
  if (example) {
    editor.open(example);
    run();
  } else if (draft) {
    offer(draft, draftOption);
  }
}

/** Opens what the address carries, and reports whether it carried anything. */
async function openLink(): Promise<boolean> {
  try {
    const shared = await projectOf(location.hash);
    if (shared) offer(shared, sharedOption);
    return shared !== undefined;
  } catch {
    offer({ program: "", tables: [] }, sharedOption);
    results.reset("This link is damaged or cut short", "bad");
    return true;
  }
}

async function share(): Promise<void> {
  history.replaceState(null, "", await fragmentOf(editor.project));
  const control = byId("share", HTMLElement);
  try {
    await navigator.clipboard.writeText(location.href);
    control.textContent = "Link copied";
  } catch {
    control.textContent = "Link is in the address bar";
  }
  setTimeout(() => (control.textContent = "Share"), 2500);
}

async function addTables(): Promise<void> {
  for (const file of chooser.files ?? []) editor.addTable(await tableOf(file));
  chooser.value = "";
}

draftOption.hidden = !draft;
picker.append(sharedOption, draftOption, ...examples.map(({ name, title }) => html("option", { value: name }, title)));
picker.selectedIndex = draft ? draftOption.index : draftOption.index + 1;
picker.onchange = (): void => {
  forgetLink();
  openPicked();
};
limit.onchange = run;
chooser.onchange = addTables;
byId("add-table", HTMLElement).onclick = (): void => chooser.click();
byId("run", HTMLElement).onclick = run;
byId("stop", HTMLElement).onclick = (): void => results.stop();
byId("share", HTMLElement).onclick = share;
window.onhashchange = openLink;
window.onkeydown = (event): void => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  run();
};
if (!(await openLink())) openPicked();
