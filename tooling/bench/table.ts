// Results as Markdown.
export function table(header: string[], rows: string[][]): string {
  const rule = header.map((_, column) => (column === 0 ? "---" : "--:"));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

export const sizeName = (size: number): string => (size % 1024 === 0 ? `${size / 1024} KiB` : `${size} B`);

export const figure = (value: number): string => value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);

/** A figure, and the bound that we hold it to. */
export interface Target {
  what: string;
  value: number;
  atLeast?: number;
  atMost?: number;
}

/** What a part of the benchmark found: tables for the manual, by the name of their place there, and its targets. */
export interface Findings {
  tables: Record<string, string>;
  /** More tables, which are only printed. */
  details?: string[];
  targets: Target[];
}

export function targetsTable(targets: Target[]): string {
  return table(
    ["target", "bound", "measured"],
    targets.map(({ what, value, atLeast = -Infinity, atMost = Infinity }) => [
      what,
      atMost === Infinity ? `≥ ${atLeast}` : `≤ ${atMost}`,
      value >= atLeast && value <= atMost ? figure(value) : `**${figure(value)}, missed**`,
    ]),
  );
}
