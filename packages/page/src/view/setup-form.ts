// The keys and options. Each format keeps what was typed for it while another is shown.
import { appliesTo, CLOCK, COMMON_SETTINGS, type Format, type Setting } from "@tokenport/inspector";
import { type Form, inLabelTerms, type KeyEntry, labelOf } from "../form.js";
import { byId, fill } from "./dom.js";
import { type Field, keyField, settingField } from "./fields.js";

type Fields = [Setting, Field][];

function fieldsFor(settings: Setting[], format?: Format): Fields {
  return settings
    .filter(({ commandOnly }) => !commandOnly)
    .map((setting) => [setting, settingField(setting, format)]);
}

const elementsOf = (fields: Fields): HTMLElement[] => fields.map(([, { element }]) => element);

export class SetupForm {
  /** A second field is made when a format first needs it. */
  private keys: { key: Field; second?: Field }[] = [];
  private readonly common = fieldsFor(COMMON_SETTINGS);
  private readonly byFormat = new Map<Format, Fields>();
  private shown: Format | undefined;
  readonly clock = this.common.find(([setting]) => setting === CLOCK)?.[1] as Field;

  constructor() {
    this.setKeys([]);
    fill(byId("common-options"), ...elementsOf(this.common));
  }

  private fieldsOf(format: Format): Fields {
    const fields = this.byFormat.get(format) ?? fieldsFor(format.settings, format);
    this.byFormat.set(format, fields);
    return fields;
  }

  show(format: Format): void {
    // Putting a field in again would take the focus from it.
    if (format === this.shown) return;
    this.shown = format;
    this.fitKeys();
    const fields = this.fieldsOf(format);
    const forVerifying = fields.filter(([setting]) => appliesTo("verify", setting));
    fill(byId("options"), ...elementsOf(forVerifying.filter(([{ common }]) => common)));
    fill(byId("rare-options"), ...elementsOf(forVerifying.filter(([{ common }]) => !common)));
    fill(byId("sign-options"), ...elementsOf(fields.filter(([setting]) => !appliesTo("verify", setting))));
  }

  /** Names the options that are set, since they count while they are folded away. */
  showFolded(): void {
    const labels = [...(this.shown ? this.fieldsOf(this.shown) : []), ...this.common]
      .filter(([, field]) => field.get() && byId("more").contains(field.element))
      .map(([setting]) => labelOf(setting));
    fill(byId("more-set"), labels.length > 0 && `(set: ${labels.join(", ")})`);
  }

  /** Gives the keys the fields and hints of the format. */
  private fitKeys(): void {
    const secondKey = this.shown?.secondKey;
    for (const [index, row] of this.keys.entries()) {
      if (!secondKey) row.second?.element.remove();
      else if (!row.second?.element.isConnected) {
        row.second ??= keyField(index, labelOf(secondKey));
        row.key.element.after(row.second.element);
      }
    }
    const [first] = this.keys;
    first?.key.setHint(inLabelTerms(this.shown?.keyHelp ?? "", this.shown));
    first?.second?.setHint(inLabelTerms(secondKey?.help ?? "", this.shown));
  }

  addKey(entry?: KeyEntry): Field {
    const field = keyField(this.keys.length);
    field.set(entry);
    this.keys.push({ key: field });
    byId("keys").append(field.element);
    this.fitKeys();
    this.keys.at(-1)?.second?.set(entry?.second);
    return field;
  }

  /** Gives the field of the first. */
  setKeys([first, ...others]: KeyEntry[]): Field {
    this.keys = [];
    fill(byId("keys"));
    const field = this.addKey(first);
    for (const entry of others) this.addKey(entry);
    return field;
  }

  readKeys(): KeyEntry[] {
    return this.keys.flatMap(({ key, second }) => {
      const entry = key.get();
      return entry ? { ...entry, second: second?.get() } : [];
    });
  }

  read(format: Format): Form {
    const entries = [...this.fieldsOf(format), ...this.common].flatMap(([{ name }, field]) => {
      const entry = field.get();
      return entry ? [[name, entry] as const] : [];
    });
    return { format: format.name, keys: this.readKeys(), settings: Object.fromEntries(entries) };
  }

  /** Sets some of the format's options, by their names. */
  fillIn(format: Format, texts: Record<string, string>): void {
    for (const [{ name }, field] of this.fieldsOf(format)) {
      const text = texts[name];
      if (text !== undefined) field.set({ text });
    }
  }

  /** Replaces the keys and the format's own options. */
  write(format: Format, { keys, settings }: Omit<Form, "format">): void {
    this.setKeys(keys);
    for (const [{ name }, field] of this.fieldsOf(format)) field.set(settings[name]);
  }
}
