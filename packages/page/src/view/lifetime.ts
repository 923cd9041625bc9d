// Draws a token's life as a bar, with now marked on it.
import { showTime } from "@tokenport/inspector";
import { h } from "./dom.js";

export interface Times {
  issuedAt?: number | undefined;
  expiresAt?: number | undefined;
}

/** Where the life lies on the bar, in percent. An end that the token does not tell runs off the edge. */
const [START, END] = [15, 85];

/** Within a life whose ends are both known, now is drawn to scale. Elsewhere only its side is true. */
function placeOfNow({ issuedAt, expiresAt }: Times, now: number): number {
  if (issuedAt !== undefined && now < issuedAt) return START / 2;
  if (expiresAt !== undefined && now > expiresAt) return (END + 100) / 2;
  if (issuedAt === undefined || expiresAt === undefined) return 50;
  return START + ((END - START) * (now - issuedAt)) / (expiresAt - issuedAt || 1);
}

export function drawLifetime(times: Times, now: number, isClockSet: boolean): HTMLElement {
  const { issuedAt, expiresAt } = times;
  const isOver = expiresAt !== undefined && now > expiresAt;
  const open = `${issuedAt === undefined ? " no-start" : ""}${expiresAt === undefined ? " no-end" : ""}`;
  const marker = h("span", { class: "now" }, h("span", {}, "now"));
  marker.style.left = `${placeOfNow(times, now)}%`;
  const life = h("span", { class: `life${open}${isOver ? " over" : ""}` });
  life.style.left = `${issuedAt === undefined ? 0 : START}%`;
  life.style.right = `${expiresAt === undefined ? 0 : 100 - END}%`;

  const row = (name: string, text: string): HTMLElement[] => [h("dt", {}, name), h("dd", {}, text)];
  const clock = showTime(Math.floor(now / 1000) * 1000, now).replace(/ \(.*/, "");
  return h(
    "div",
    {},
    h("div", { class: "timeline", "aria-hidden": "true" }, life, marker),
    h(
      "dl",
      { class: "facts" },
      ...(issuedAt === undefined ? [] : row("Issued", showTime(issuedAt, now))),
      ...row("Now", isClockSet ? `${clock} (set by “Clock”)` : clock),
      ...(expiresAt === undefined ? [] : row(isOver ? "Expired" : "Expires", showTime(expiresAt, now))),
    ),
  );
}
