// The origin check of docs/forms.md.
export function isCrossOrigin(method: string, header: (name: string) => string | null | undefined): boolean {
  if (["GET", "HEAD", "OPTIONS"].includes(method)) return false;
  const site = header("sec-fetch-site");
  if (site) return site !== "same-origin" && site !== "none";
  // Old browsers, and any browser on plain http, send only Origin. A request with neither is not a browser's.
  const origin = header("origin");
  if (!origin) return false;
  return !URL.canParse(origin) || new URL(origin).host !== header("host");
}
