import { auth } from "@/lib/auth";
import { isFromAnotherSite, seeOther } from "@/lib/forms";

export const POST = auth((request) => {
  if (isFromAnotherSite(request)) return new Response("Forbidden", { status: 403 });
  return auth.update(seeOther("/account"), { theme: "dark" });
});
