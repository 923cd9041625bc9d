import { redirect } from "react-router";
import { auth } from "../.server/auth";
import type { Route } from "./+types/short";

export { middleware } from "./home";

export async function action({ request }: Route.ActionArgs) {
  const send = (cookie: string) => redirect("/", { status: 303, headers: { "Set-Cookie": cookie } });
  const form = await request.formData();
  if (form.has("user")) return send(await auth.login(request, { user: String(form.get("user")) }));
  if (form.has("logout")) return send(await auth.logout(request));
  return send(await auth.update(request, { theme: "dark" }));
}
