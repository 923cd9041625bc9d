// The fields of the form: one for each key, and one for each setting.
import type { Format, SecretEncoding, Setting } from "@tokenport/inspector";
import { capitalise, type Entry, inLabelTerms, labelOf } from "../form.js";
import { fill, h } from "./dom.js";

export interface Field {
  element: HTMLElement;
  focus(): void;
  /** Gives nothing while it is empty. */
  get(): Entry | undefined;
  set(entry: Entry | undefined): void;
  setHint(text: string): void;
}

/** A browser must neither remember what is typed nor send it off to be spell-checked. */
const PRIVATE = { autocomplete: "off", spellcheck: "false", autocapitalize: "off", autocorrect: "off" };
const ENCODINGS: SecretEncoding[] = ["text", "hex", "base64"];
const HINTS: Record<string, string> = {
  duration: "such as 90s or 24h",
  time: "such as 2025-06-01T12:00:00Z",
};

let count = 0;

function select(choices: readonly string[], attributes: Record<string, string> = {}): HTMLSelectElement {
  return h(
    "select",
    { autocomplete: "off", ...attributes },
    ...choices.map((choice) => h("option", {}, choice)),
  );
}

function field(
  label: string,
  help: string,
  control: HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement,
  secret?: SecretEncoding,
): Field {
  const id = `field-${count++}`;
  control.id = id;
  control.setAttribute("aria-describedby", `${id}-help`);
  const hint = h("small", { id: `${id}-help` }, help);
  const encoding = secret && select(ENCODINGS, { id: `${id}-encoding`, "aria-describedby": `${id}-label` });
  const box = control instanceof HTMLInputElement && control.type === "checkbox" ? control : undefined;
  // The first choice is the default, and so is not given.
  const blank = control instanceof HTMLSelectElement ? control.value : "";

  function set(entry: Entry | undefined): void {
    if (box) box.checked = entry !== undefined;
    else control.value = entry?.text ?? blank;
    if (encoding) encoding.value = entry?.encoding ?? (secret as string);
  }
  set(undefined);

  const readAs =
    encoding && h("span", { class: "encoding" }, h("label", { for: encoding.id }, "Read as"), encoding);
  return {
    element: h(
      "div",
      { class: secret ? "field wide" : "field" },
      h("div", { class: "bar" }, box, h("label", { for: id, id: `${id}-label` }, label), readAs),
      !box && control,
      hint,
    ),
    focus: () => control.focus(),
    get: () =>
      (box ? box.checked : control.value !== blank)
        ? { text: control.value, encoding: encoding?.value as SecretEncoding }
        : undefined,
    set,
    setHint: (text) => fill(hint, text),
  };
}

export function keyField(index: number, label = "Key"): Field {
  return field(
    index === 0 ? label : `${label} ${index + 1}`,
    "",
    h("textarea", { ...PRIVATE, rows: "2", class: "key" }),
    "text",
  );
}

function controlFor({
  value,
  choices,
  many,
}: Setting): HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement {
  if (value === undefined) return h("input", { type: "checkbox", autocomplete: "off" });
  if (choices) return select(choices);
  if (many) return h("textarea", { ...PRIVATE, rows: "2", placeholder: "one on each line" });
  return h("input", { ...PRIVATE, type: "text", placeholder: HINTS[value] ?? "" });
}

export function settingField(setting: Setting, format?: Format): Field {
  const help = inLabelTerms(setting.help, format);
  return field(
    labelOf(setting),
    // A choice keeps its own spelling.
    setting.choices?.some((choice) => help.startsWith(choice)) ? help : capitalise(help),
    controlFor(setting),
    setting.secret,
  );
}
