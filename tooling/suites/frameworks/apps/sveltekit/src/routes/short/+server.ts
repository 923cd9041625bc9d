import { auth } from "../../lib/server/auth";
import type { RequestHandler } from "./$types";

export const POST: RequestHandler = async (event) => {
  const form = await event.request.formData();
  if (form.has("user")) await auth.login(event, { user: String(form.get("user")) });
  else if (form.has("logout")) await auth.logout(event);
  else await auth.update(event, { theme: "dark" });
  return new Response();
};
