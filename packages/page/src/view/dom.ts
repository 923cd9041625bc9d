// Every element is made here, and a string only ever becomes a text node: nothing is parsed as markup.
import type { Progress } from "../worker/jobs.js";

export type Child = Node | string | false | undefined;

const present = (children: Child[]): (Node | string)[] =>
  children.filter((child) => child !== false && child !== undefined);

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...present(children));
  return element;
}

export function byId<Element extends HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function fill(element: HTMLElement, ...children: Child[]): void {
  element.replaceChildren(...present(children));
}

export function button(text: string, action: () => void, className = ""): HTMLButtonElement {
  const element = h("button", { type: "button", class: className }, text);
  element.addEventListener("click", action);
  return element;
}

/** Text with a button that copies it. Where the clipboard is closed to the page, it selects the text. */
export function copyable(title: string, text: string, ...actions: Child[]): HTMLElement {
  const block = h("pre", { tabindex: "0" }, text);
  const copy = button("Copy", async () => {
    try {
      await navigator.clipboard.writeText(text);
      copy.textContent = "Copied";
    } catch {
      getSelection()?.selectAllChildren(block);
      copy.textContent = "Selected";
    }
  });
  return h(
    "div",
    { class: "copyable" },
    h("div", { class: "bar" }, h("span", {}, title), ...actions, copy),
    block,
  );
}

export type Tone = "good" | "warning" | "bad" | "plain";

export function notice(tone: Tone, title: string, ...children: Child[]): HTMLElement {
  return h("div", { class: `notice ${tone}` }, h("p", { class: "title" }, title), ...children);
}

export function progressBar({ text, share }: Progress): HTMLElement {
  const bar = h("progress", { "aria-label": "Progress" });
  if (share !== undefined) bar.value = share;
  return notice("plain", "Working…", bar, h("p", { "aria-live": "off" }, text));
}
