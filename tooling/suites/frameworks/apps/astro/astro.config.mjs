import node from "@astrojs/node";
import { defineConfig } from "astro/config";

/**
 * Runs src/rewrite.ts after the page's middleware, which so stays as it is printed.
 * @type {import("astro").AstroIntegration}
 */
const rewrite = {
  name: "rewrite",
  hooks: {
    "astro:config:setup": ({ addMiddleware }) =>
      addMiddleware({ entrypoint: new URL("src/rewrite.ts", import.meta.url), order: "post" }),
  },
};

export default defineConfig({ adapter: node({ mode: "standalone" }), integrations: [rewrite] });
