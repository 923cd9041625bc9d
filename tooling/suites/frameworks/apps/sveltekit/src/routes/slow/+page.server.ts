import type { PageServerLoad } from "./$types";

export const load: PageServerLoad = async ({ cookies, setHeaders }) => {
  await fetch(`${process.env.GATE}`);
  cookies.set("other", "1", { path: "/" });
  setHeaders({ "Cache-Control": "public, max-age=60", "CDN-Cache-Control": "max-age=60" });
};
