import { auth } from "../../auth.js";

export const GET = auth((_request, token) => Response.json(token.payload));

export async function POST(request: Request): Promise<Response> {
  const step = new URL(request.url).pathname;
  if (step === "/login-by-response") return auth.login(new Response(), { user: "alice" });
  if (step === "/update-by-response") return auth.update(new Response("dark"), { theme: "dark" });
  if (step === "/logout-by-response") return auth.logout(new Response());
  // A server action makes these three calls.
  if (step === "/login-by-cookies") await auth.login({ user: "alice" });
  if (step === "/logout-by-cookies") await auth.logout();
  if (step === "/update-by-cookies") {
    await auth.update({ theme: "dark" });
    return new Response((await auth.token())?.payload.theme);
  }

  const result = await auth.authenticate();
  return Response.json([
    (await auth.token())?.payload,
    await auth.rawToken(),
    result.ok ? "ok" : result.code,
  ]);
}
