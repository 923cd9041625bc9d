import { type NextRequest, NextResponse } from "next/server";
import { auth } from "@/lib/auth";

export default auth.middleware<NextRequest>({
  isPublic: ({ nextUrl }) => !/^\/(account|legacy)(\/|$)/.test(nextUrl.pathname),
  respond(request) {
    // The pages that Go still serves.
    const { pathname, search } = request.nextUrl;
    if (process.env.GO_URL && pathname.startsWith("/legacy/"))
      return NextResponse.rewrite(new URL(pathname + search, process.env.GO_URL), { request });
  },
});

// Public pages too, since a visit to any of them should correct and renew the cookie.
export const config = { matcher: "/((?!_next/|favicon.ico).*)" };
