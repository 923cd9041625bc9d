import { defineMiddleware } from "astro:middleware";

export const onRequest = defineMiddleware(({ url }, next) =>
  url.search === "?by=middleware" ? next("/") : next(),
);
