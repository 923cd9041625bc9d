export function seeOther(path: string): Response {
  return new Response(null, { status: 303, headers: { Location: path } });
}

/** Next.js refuses a server action that another site posts, but leaves route handlers to you. */
export function isFromAnotherSite(request: Request): boolean {
  return request.headers.get("Sec-Fetch-Site") === "cross-site";
}
