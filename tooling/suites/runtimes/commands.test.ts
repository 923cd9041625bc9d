import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formats } from "../../support/formats.js";
import { folderWith, root, start, succeed } from "../../support/processes.js";
import { ALICE, recordedFiles } from "../../support/uua-service.js";
import { NODE_VERSIONS, nodeOf } from "./engines.js";

const { length } = Object.keys(formats);

describe.each(NODE_VERSIONS)("Node %s", (version) => {
  const node = nodeOf(version);

  test("runs the command's demo", async () => {
    const installed = JSON.parse(readFileSync(join(node, "../../package.json"), "utf8")).version;
    expect(await succeed(node, ["--version"])).toBe(`v${version === "latest" ? installed : version}\n`);
    const demo = await succeed(node, [`${root}packages/cli/dist/tokenport.js`, "demo"]);
    expect(demo).toContain(`${length} of ${length}`);
  });

  test("runs the uua service", async ({ onTestFinished }) => {
    const cwd = folderWith(recordedFiles());
    const env = { ADDR: "127.0.0.1:0", XDG_CONFIG_HOME: cwd };
    const service = start(node, [`${root}packages/uua-server/dist/uua.js`], { cwd, env });
    onTestFinished(() => service.stop());
    const [url] = await service.printed(/http:\/\/127\.0\.0\.1:\d+(?=")/);
    const post = async (route, body) =>
      (await fetch(`${url}/api/v1/${route}`, { method: "POST", body })).json();
    const { token } = await post("login", JSON.stringify({ ...ALICE, app: "é" }));
    expect(await post("verify", token)).toMatchObject({ valid: true, token: { u: "alice", a: "é" } });
  });
});
