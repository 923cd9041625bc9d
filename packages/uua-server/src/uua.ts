#!/usr/bin/env node
import { escapeControls } from "@tokenport/core-crypto";
import { readConfig } from "./config/config.js";
import { ConfigError } from "./config/error.js";
import { readFlags } from "./config/flags.js";
import { gatherSources } from "./config/sources.js";
import { openLedger } from "./limit/open-ledger.js";
import { createLog } from "./log.js";
import { createLogin } from "./login.js";
import { createRoutes } from "./routes.js";
import { listen } from "./server.js";
import { createTokens } from "./tokens.js";

async function serve(): Promise<void> {
  const stopRequested = new Promise((resolve) => process.on("SIGTERM", resolve).on("SIGINT", resolve));
  const sources = gatherSources(readFlags(process.argv.slice(2)), process.env);
  const config = readConfig(sources);
  const log = createLog(config.log);
  const tokens = await createTokens(config, log);
  const login = createLogin(config, await openLedger(config.login, log));
  const server = await listen(config, createRoutes({ config, tokens, login, log }));

  for (const warning of config.warnings) log.warn(warning);
  if (config.users.size === 0) log.warn("auth.password has no users, so nobody can log in");
  log.info({ url: server.url, users: config.users.size, files: sources.files }, "listening");

  log.info({ signal: await stopRequested }, "stopping");
  const connections = await server.drain();
  if (connections > 0) log.warn({ connections }, "stopped with requests unanswered");
}

// A log reader that goes away must not take the service with it.
process.stderr.on("error", () => {});

try {
  await serve();
  process.exit(0);
} catch (error) {
  if (!(error instanceof ConfigError)) throw error;
  console.error(`uua: ${escapeControls(error.message)}`);
  process.exit(1);
}
