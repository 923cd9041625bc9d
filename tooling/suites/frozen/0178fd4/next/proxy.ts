import type { NextRequest } from "next/server.js";
import { auth } from "./auth.js";

export default auth.middleware<NextRequest>({
  isPublic: ({ nextUrl }) => nextUrl.pathname !== "/account",
  respond: ({ nextUrl }, token) =>
    nextUrl.pathname === "/account" ? new Response(token?.payload) : undefined,
});
