// Elements are built from nodes and strings, never from markup, so the user's text stays text.

type Child = Node | string | false | undefined;

function fill<E extends Element>(element: E, attributes: Record<string, string | number>, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(attributes: Record<string, string>, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", onClick);
  return element;
}

/** Makes an element that is no button respond to the mouse and the keyboard like one. */
export function clickable<E extends HTMLElement | SVGElement>(element: E, onClick: () => void): E {
  element.tabIndex = 0;
  element.onclick = onClick;
  element.onkeydown = (event): void => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    onClick();
  };
  return element;
}

export function byId<E extends HTMLElement>(id: string, type: new () => E): E {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return element;
}

export function note(text: string): HTMLElement {
  return html("p", { class: "note" }, text);
}

/** Redraws what is inside root, and gives the focus back to the element with the same data-focus. */
export function keepingFocus(root: Element, redraw: () => void): void {
  const key = root.contains(document.activeElement) ? document.activeElement?.getAttribute("data-focus") : undefined;
  redraw();
  if (key) root.querySelector<HTMLElement>(`[data-focus="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** Unlike a disabled button, one that is marked in this way keeps the focus. */
export function setUsable(control: HTMLElement, usable: boolean): void {
  control.ariaDisabled = String(!usable);
}

/** Shows the first items, and a button that adds as many again. */
export function gradually<Item>(parent: HTMLElement, items: Item[], portion: number, draw: (item: Item) => Node): HTMLElement {
  let drawn = 0;
  const more = button({ class: "more" }, add);
  function add(): void {
    more.before(...items.slice(drawn, (drawn += portion)).map(draw));
    more.textContent = `Show more (${grouped(items.length - drawn)} left)`;
    if (drawn >= items.length) more.remove();
  }
  parent.append(more);
  add();
  return parent;
}

export function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function grouped(count: number): string {
  return count.toLocaleString("en");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}
