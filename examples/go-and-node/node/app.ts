import { tokenAuth } from "@tokenport/http/express";
import { goValue, isTokenError } from "@tokenport/securecookie";
import express, { type ErrorRequestHandler, type Express } from "express";
import { z } from "zod";
import { rotateKeys } from "./keys.js";
import { loginPage, sessionPage } from "./pages.js";
import { createSessions, type Session, type Settings } from "./sessions.js";

const GO_TYPES = { "main.Cart": "struct { Items []string; Total float64 }" };

const loginForm = z.object({ user: z.string().trim().min(1).max(40) });

/** `update` rejects like this if the user was logged out while the request was under way. */
const toLoginIfEnded: ErrorRequestHandler = (error, _req, res, next) =>
  isTokenError(error) ? res.redirect(303, "/login") : next(error);

export function createApp(settings: Settings, goUrl: string): Express {
  const { tokens, logOutEverywhere } = createSessions(settings);
  const auth = tokenAuth<Session>({
    tokens,
    from: { cookie: "session" },
    renewAfter: "1h",
    // Only because this runs on plain HTTP.
    cookie: { secure: false },
    onReject: () => new Response(null, { status: 303, headers: { location: "/login" } }),
  });

  const app = express();
  app.use((req, res, next) => {
    // Another site must not post our forms. Go's CrossOriginProtection does this for the other app.
    const isOurs = (req.get("sec-fetch-site") ?? "same-origin") === "same-origin";
    if (req.method === "GET" || isOurs) next();
    else res.sendStatus(403);
  });

  app.get("/login", (_req, res) => res.send(loginPage(goUrl)));

  // A real app checks a password here.
  app.post("/login", express.urlencoded(), async (req, res) => {
    const form = loginForm.safeParse(req.body);
    if (!form.success) return res.status(400).send("A name has 1 to 40 characters.");
    // A new field has no Go type to keep, so it is given the one that Go expects.
    const cart = goValue("main.Cart", { Items: [], Total: 0 }, GO_TYPES);
    await auth.login(res, { user: form.data.user, cart, points: goValue("uint", 0) });
    res.redirect(303, "/");
  });

  app.get("/", auth, (req, res) => res.send(sessionPage(auth.token(req), goUrl, !!logOutEverywhere)));

  app.post("/add", auth, express.urlencoded(), async (req, res) => {
    const { cart, points } = auth.token(req).payload;
    await auth.update(res, {
      cart: { Items: [...cart.Items, "coffee"], Total: cart.Total + 3 },
      points: points + 1,
      _flash: ["Node added coffee."],
    });
    res.redirect(303, "/");
  });

  // In production this is an operator's job. The next request renews the cookie under the new pair.
  app.post("/rotate", auth, (_req, res) => {
    rotateKeys(settings.keysFile);
    res.redirect(303, "/");
  });

  app.post("/logout", async (_req, res) => {
    await auth.logout(res);
    res.redirect(303, "/login");
  });

  if (logOutEverywhere) {
    app.post("/logout-everywhere", auth, async (req, res) => {
      await logOutEverywhere(auth.token(req).payload.user);
      await auth.logout(res);
      res.redirect(303, "/login");
    });
  }

  return app.use(toLoginIfEnded);
}
