import { auth } from "@/lib/auth";
import { isFromAnotherSite, seeOther } from "@/lib/forms";

export async function POST(request: Request) {
  if (isFromAnotherSite(request)) return new Response("Forbidden", { status: 403 });
  return auth.logout(seeOther("/login"));
}
