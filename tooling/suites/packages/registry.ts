// A registry on loopback. It keeps what is published to it, and only reads other packages from the user's own.
import { folderWith, freePort, start, succeed } from "../../support/processes.js";
import { install, userEnv } from "./tarballs.js";

/** The last that runs on Node 20. */
const VERDACCIO = "verdaccio@6.8.0";

export interface Registry {
  url: string;
  /**
   * An environment in which npm knows this registry alone. It has none of the user's variables, config files or
   * logins, and npm publishes to no registry without a login.
   */
  env: NodeJS.ProcessEnv;
  stop(): Promise<unknown>;
}

async function signUp(url: string): Promise<string> {
  const response = await fetch(`${url}-/user/org.couchdb.user:rehearsal`, {
    method: "PUT",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ name: "rehearsal", password: "rehearsal" }),
  });
  if (!response.ok) throw new Error(`Verdaccio refused a new user: ${await response.text()}`);
  return (await response.json()).token;
}

export async function startRegistry(): Promise<Registry> {
  const upstream = (await succeed("npm", ["config", "get", "registry"], { env: userEnv })).trim();
  const config = {
    storage: "storage",
    auth: { htpasswd: { file: "htpasswd" } },
    uplinks: { upstream: { url: upstream, timeout: "120s" } },
    packages: {
      // With no `proxy`, so that a stranger's package of our name is never looked for.
      "@tokenport/*": { access: "$all", publish: "$authenticated" },
      "**": { access: "$all", proxy: "upstream" },
    },
    web: { enable: false },
  };
  const cwd = await install([VERDACCIO], { "config.yaml": JSON.stringify(config) });
  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}/`;
  const args = ["--config", "config.yaml", "--listen", address];
  const server = start(`${cwd}/node_modules/.bin/verdaccio`, args, { cwd, env: userEnv });
  const stop = (): Promise<unknown> => server.stop("SIGKILL");
  try {
    await server.printed(/http address/);
    const home = folderWith({
      ".npmrc": `//${address}/:_authToken=${await signUp(url)}\n`,
      "global-npmrc": "",
    });
    const env = {
      PATH: userEnv.PATH,
      HOME: home,
      npm_config_userconfig: `${home}/.npmrc`,
      npm_config_globalconfig: `${home}/global-npmrc`,
      npm_config_registry: url,
      npm_config_update_notifier: "false",
    };
    return { url, env, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
