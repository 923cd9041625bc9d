import { sizeName, speedUp } from "./report.js";
import { HMAC_FORMATS, TARGET_SIZES } from "./targets.js";
import type { Timings } from "./tasks.js";

const NAMES = [...HMAC_FORMATS, "cookie-signature", "fast-jwt", "jsonwebtoken", "jose"];
const [LABELS, PANEL, BARS, ROW, TOP] = [130, 290, 230, 24, 64];

/** Bars of the verification rate over fast-jwt's, in one panel for each size. */
export function chart(timings: Timings): string {
  const panels = TARGET_SIZES.map((size) =>
    NAMES.map((name) => speedUp(timings, name, "fast-jwt", "verify", size)),
  );
  const scale = BARS / Math.max(...panels.flat());
  const text = (x: number, y: number, content: string, more = ""): string =>
    `<text x="${x}" y="${y}"${more}>${content}</text>`;
  const shapes = panels.flatMap((rates, panel) => {
    const left = LABELS + panel * PANEL;
    const bars = rates.flatMap((rate, row) => {
      const [top, width] = [TOP + row * ROW, Math.round(rate * scale)];
      const fill = row < HMAC_FORMATS.length ? "#0b6bcb" : "#98a2b3";
      return [
        `<rect x="${left}" y="${top}" width="${width}" height="16" fill="${fill}"/>`,
        text(left + width + 6, top + 13, `${rate.toFixed(1)}×`),
      ];
    });
    return [text(left, TOP - 10, `${sizeName(TARGET_SIZES[panel] ?? 0)} payload`), ...bars];
  });
  const title = "Verifications a second, relative to fast-jwt";
  const [width, height] = [LABELS + panels.length * PANEL, TOP + NAMES.length * ROW + 8];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="13" fill="#1d2939">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LABELS, 26, title, ' font-size="15" font-weight="bold"'),
    ...NAMES.map((name, row) => text(LABELS - 8, TOP + row * ROW + 13, name, ' text-anchor="end"')),
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
