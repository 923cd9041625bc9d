import { tokenAuth } from "@tokenport/http/next";
import { sessions } from "./sessions";

export const auth = tokenAuth(() => ({
  tokens: sessions(),
  from: { cookie: "session" },
  renewAfter: "1h",
  onReject(_failure, request) {
    const url = new URL(request.url);
    if (!url.pathname.startsWith("/api/")) return Response.redirect(new URL("/login", url), 303);
  },
}));
