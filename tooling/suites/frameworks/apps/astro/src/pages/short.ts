import type { APIRoute } from "astro";
import { auth } from "../middleware";

export const prerender = false;

export const POST: APIRoute = async (context) => {
  const form = await context.request.formData();
  if (form.has("user")) await auth.login(context, { user: String(form.get("user")) });
  else if (form.has("logout")) await auth.logout(context);
  else await auth.update(context, { theme: "dark" });
  return context.redirect("/", 303);
};
