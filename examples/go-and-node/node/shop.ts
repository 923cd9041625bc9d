// The handlers of ../go/shop.go, ported line by line.
import { crc32 } from "node:zlib";
import type { RequestSession } from "@tokenport/http/express";
import { type Response, Router } from "express";
import { z } from "zod";
import { homePage } from "./pages.js";
import type { Auth } from "./sessions.js";

const COFFEE = 22;

const loginForm = z.object({ user: z.string().trim().min(1).max(40) });

export function createShop(auth: Auth, goUrl: string): Router {
  const shop = Router();

  shop.get("/", async (req, res) => {
    const session = await auth.session(req);
    const isOldKey = (auth.token(req)?.keyIndex ?? 0) > 0; // Only this page tells of a rotation.
    const visits = session.get<number>("visits") ?? 0;
    session.set("visits", visits + 1);
    const flashes = session.flashes<string>();
    await session.save(res);
    res.set("Cache-Control", "no-store").send(homePage({ values: session.values, flashes, goUrl, isOldKey }));
  });

  shop.post("/add", async (req, res) => {
    const session = await auth.session(req);
    const cart = session.get<number[]>("cart") ?? [];
    session.set("cart", [...cart, COFFEE]);
    return saveAndRedirect(res, session, "/");
  });

  shop.post("/login", async (req, res) => {
    const session = await auth.session(req);
    const user = loginForm.safeParse(req.body).data?.user;
    if (!user) return res.status(400).send("A name has 1 to 40 characters.");
    const id = crc32(user); // A real app checks a password, and looks the id up.
    session.login({ id, user }); // This does the work of renewID, and sets loginAt if a cookie needs it.
    return saveAndRedirect(res, session, "/");
  });

  shop.post("/checkout", async (req, res) => {
    const session = await auth.session(req);
    const cart = session.get<number[]>("cart") ?? [];
    if (session.get("id") === undefined || cart.length === 0) {
      session.addFlash("Log in and fill your cart first.");
      return saveAndRedirect(res, session, "/");
    }
    const points = session.get<number>("points") ?? 0;
    session.set("points", points + cart.length);
    session.set("order", { Customer: session.get("id"), Items: cart });
    session.delete("cart");
    session.addFlash("Thank you for your order.");
    return saveAndRedirect(res, session, "/");
  });

  // This leads to the other app, which shows the farewell.
  shop.post("/logout", async (req, res) => {
    const session = await auth.session(req);
    session.logout();
    session.addFlash("Goodbye from Node.");
    return saveAndRedirect(res, session, goUrl);
  });

  return shop;
}

type Session = RequestSession<(res: Response) => Promise<void>>;

async function saveAndRedirect(res: Response, session: Session, url: string): Promise<void> {
  await session.save(res);
  res.redirect(303, url);
}
