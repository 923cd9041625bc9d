import { auth } from "@/lib/auth";
import { isFromAnotherSite, seeOther } from "@/lib/forms";
import { checkPassword } from "@/lib/users";

export async function POST(request: Request) {
  if (isFromAnotherSite(request)) return new Response("Forbidden", { status: 403 });
  const user = checkPassword(await request.formData().catch(() => new FormData()));
  return user ? auth.login(seeOther("/account"), { user }) : seeOther("/login?failed");
}
