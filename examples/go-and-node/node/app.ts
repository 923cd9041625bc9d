import { tokenAuth } from "@tokenport/http/express";
import { createSecureCookie, type GoValue, goValue, isGoValue } from "@tokenport/securecookie";
import express, { type Express } from "express";
import { z } from "zod";
import { readKeys, rotateKeys } from "./keys.js";
import { loginPage, sessionPage } from "./pages.js";

const GO_TYPES = { "main.Cart": "struct { Items []string; Total float64 }" };
type Cart = GoValue<{ Items: string[]; Total: number }>;

// Go gives every visitor a session, so it is `user` that makes one a login.
// The object is loose, so that a handler which signs the payload again keeps Go's other fields.
const schema = z.looseObject({
  user: z.string().min(1),
  cart: z.custom<Cart>((cart) => isGoValue(cart) && cart.type === "main.Cart"),
});

const loginForm = z.object({ user: z.string().trim().min(1).max(40) });

export function createApp(keysFile: string, goUrl: string): Express {
  const sessions = createSecureCookie({
    keys: () => readKeys(keysFile),
    name: "session",
    ttl: "24h",
    schema,
  });
  const auth = tokenAuth({
    tokens: sessions,
    from: { cookie: "session" },
    renewAfter: "1h",
    // Only because this runs on plain HTTP.
    cookie: { secure: false },
    onReject: () => new Response(null, { status: 303, headers: { location: "/login" } }),
  });

  const app = express();
  app.use(express.urlencoded(), (req, res, next) => {
    // Another site must not post our forms. Go's CrossOriginProtection does this for the other app.
    const isOurs = (req.get("sec-fetch-site") ?? "same-origin") === "same-origin";
    if (req.method === "GET" || isOurs) next();
    else res.sendStatus(403);
  });

  app.get("/login", (_req, res) => res.send(loginPage(goUrl)));

  // A real app checks a password here.
  app.post("/login", async (req, res) => {
    const form = loginForm.safeParse(req.body);
    if (!form.success) return res.status(400).send("A name has 1 to 40 characters.");
    const cart = goValue("main.Cart", { Items: [], Total: 0 }, GO_TYPES);
    await auth.login(res, { user: form.data.user, cart, since: new Date() });
    res.redirect(303, "/");
  });

  app.get("/", auth, (req, res) => res.send(sessionPage(auth.token(req), goUrl)));

  app.post("/add", auth, async (req, res) => {
    const { payload } = auth.token(req);
    const { Items, Total } = payload.cart.value;
    const cart = { ...payload.cart, value: { Items: [...Items, "coffee"], Total: Total + 3 } };
    await auth.login(res, { ...payload, cart, _flash: ["Node added coffee."] });
    res.redirect(303, "/");
  });

  // In production this is an operator's job. The next request renews the cookie under the new pair.
  app.post("/rotate", auth, (_req, res) => {
    rotateKeys(keysFile);
    res.redirect(303, "/");
  });

  app.post("/logout", (_req, res) => {
    auth.logout(res);
    res.redirect(303, "/login");
  });

  return app;
}
