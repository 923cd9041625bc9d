// Not in the recipe: a login through h3's own cookie function.
import { type RequestWithJar, tokenAuth } from "@tokenport/http";

const fetchAuth = tokenAuth(options);

export default defineEventHandler(async (event) => {
  const cookies: RequestWithJar["cookies"] = { set: (...cookie) => setCookie(event, ...cookie) };
  await fetchAuth.login({ request: toWebRequest(event), cookies }, { user: String(getQuery(event).user) });
  return "Logged in";
});
