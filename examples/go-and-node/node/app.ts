import { isTokenError } from "@tokenport/securecookie";
import express, { type ErrorRequestHandler, type Express } from "express";
import { isCrossOrigin } from "./cross-origin.js";
import { rotateKeys } from "./keys.js";
import { createSessions, type Settings } from "./sessions.js";
import { createShop } from "./shop.js";

/** `save` rejects like this if the user was logged out while the request was under way. */
const goHomeIfEnded: ErrorRequestHandler = (error, _req, res, next) =>
  isTokenError(error) ? res.redirect(303, "/") : next(error);

export function createApp(settings: Settings, goUrl: string): Express {
  const { auth, logOutEverywhere } = createSessions(settings);

  const app = express();
  app.use((req, res, next) =>
    isCrossOrigin(req.method, (name) => req.get(name)) ? res.sendStatus(403) : next(),
  );
  app.use(auth, express.urlencoded(), createShop(auth, goUrl));

  // The Go app has nothing like the next two routes.
  app.post("/logout-everywhere", async (req, res) => {
    const login = auth.token(req);
    if (login) await logOutEverywhere(login.payload.user);
    await auth.logout(res);
    res.redirect(303, "/");
  });

  // In production this is an operator's job. The next request renews the cookie under the new pair.
  app.post("/rotate", (req, res) => {
    if (auth.token(req)) rotateKeys(settings.keysFile);
    res.redirect(303, "/");
  });

  return app.use(goHomeIfEnded);
}
