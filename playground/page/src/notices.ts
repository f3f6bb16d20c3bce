// Messages under the toolbar, and a dialog with a few fields.

import { button, byId, html } from "./dom";

export type Actions = Record<string, () => void>;

/** Shows a message until it is closed or one of its actions is taken. */
export function notify(text: string, actions: Actions = {}): void {
  const closing = (action?: () => void) => (): void => {
    notice.remove();
    action?.();
  };
  const notice = html(
    "div",
    { class: "bar" },
    html("span", {}, text),
    ...Object.entries(actions).map(([label, action]) => button({}, closing(action), label)),
    button({ class: "close", "aria-label": "Dismiss" }, closing(), "×"),
  );
  byId("notices", HTMLElement).append(notice);
}

export interface Field {
  label: string;
  value: string;
  hint?: string;
}

export interface Form {
  title: string;
  fields: Field[];
  actions: Actions;
  /** Takes the values of the fields, or returns what is wrong with them. */
  submit(values: string[]): string | undefined;
}

export function openDialog(form: Form): void {
  const inputs = form.fields.map(({ value }) => html("input", { value, autocomplete: "off", spellcheck: "false" }));
  const labels = form.fields.map(({ label, hint }, i) =>
    html("label", {}, label, inputs[i], hint && html("span", { class: "note" }, hint)),
  );
  const complaint = html("p", { role: "alert", hidden: "" });
  const closing = (action?: () => void) => (): void => {
    dialog.close();
    action?.();
  };
  const footer = html(
    "footer",
    {},
    ...Object.entries(form.actions).map(([label, action]) => button({}, closing(action), label)),
    button({ value: "cancel" }, closing(), "Cancel"),
    html("button", { type: "submit" }, "Save"),
  );
  const dialog = html("dialog", { "aria-label": form.title }, html("form", {}, html("h2", {}, form.title), ...labels, complaint, footer));
  dialog.onsubmit = (event): void => {
    event.preventDefault();
    const wrong = form.submit(inputs.map((input) => input.value.trim()));
    if (wrong === undefined) dialog.close();
    complaint.textContent = wrong ?? "";
    complaint.hidden = false;
  };
  dialog.onclose = (): void => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  inputs[0]?.select();
}
