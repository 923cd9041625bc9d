import { rivalIn, THIS_NODE } from "./standing.js";
import { sizeName } from "./table.js";
import { SIZES, speedUp, type Timings } from "./tasks.js";

const NAMES = ["signedstrings", "south", "brief", "fst", "signature", "luci-tokens"];
const [LABELS, PANEL, BARS, ROW, TOP] = [110, 210, 160, 24, 64];

/** Bars of the verification rate over the rival's, in one panel for each size on Node and on workerd. */
export function chart(byRuntime: Record<string, Timings>): string {
  const settings = [THIS_NODE, "workerd"].flatMap((runtime) =>
    SIZES.map((size) => ({ runtime, size, timings: byRuntime[runtime] ?? {} })),
  );
  const titles = settings.map(
    ({ runtime, size, timings }) => `${runtime}, ${sizeName(size)}, over ${rivalIn(timings)}`,
  );
  const panels = settings.map(({ size, timings }) => [
    ...NAMES.map((name) => speedUp(timings, name, rivalIn(timings), "verify", size)),
    1,
  ]);
  const labels = [...NAMES, "the JWT library"];
  const scale = BARS / Math.max(...panels.flat());
  const text = (x: number, y: number, content: string, more = ""): string =>
    `<text x="${x}" y="${y}"${more}>${content}</text>`;
  const shapes = panels.flatMap((rates, panel) => {
    const left = LABELS + panel * PANEL;
    const bars = rates.flatMap((rate, row) => {
      const [top, width] = [TOP + row * ROW, Math.round(rate * scale)];
      const fill = row < NAMES.length ? "#0b6bcb" : "#98a2b3";
      return [
        `<rect x="${left}" y="${top}" width="${width}" height="16" fill="${fill}"/>`,
        text(left + width + 6, top + 13, `${rate.toFixed(1)}×`),
      ];
    });
    return [text(left, TOP - 10, titles[panel] ?? ""), ...bars];
  });
  const title = "Verifications a second, relative to the fastest JWT library";
  const [width, height] = [LABELS + panels.length * PANEL, TOP + labels.length * ROW + 8];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13" fill="#1d2939">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LABELS, 26, title, ' font-size="15" font-weight="bold"'),
    ...labels.map((name, row) => text(LABELS - 8, TOP + row * ROW + 13, name, ' text-anchor="end"')),
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
