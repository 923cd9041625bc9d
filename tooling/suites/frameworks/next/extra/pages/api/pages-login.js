import { auth } from "../../lib/pages-auth";

export default async function handler(req, res) {
  await auth.login(res, { user: req.query.user });
  res.redirect(303, "/pages-account");
}
