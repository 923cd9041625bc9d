import { auth } from "../../auth.js";

export const GET = auth((_request, token) => new Response(token.payload));

export async function POST(request: Request): Promise<Response> {
  const step = new URL(request.url).pathname;
  if (step === "/login-by-response") return auth.login(new Response(), "alice");
  if (step === "/logout-by-response") return auth.logout(new Response());
  // A server action makes these two calls.
  if (step === "/login-by-cookies") await auth.login("alice");
  if (step === "/logout-by-cookies") await auth.logout();

  const result = await auth.authenticate();
  return Response.json([
    (await auth.token())?.payload,
    await auth.rawToken(),
    result.ok ? "ok" : result.code,
  ]);
}
