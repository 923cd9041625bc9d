import { expect, test } from "vitest";
import { root, run } from "../../support/processes.js";
import { engine } from "./engines.js";

test("redisStore refuses Bun's own client at set-up", async () => {
  const program = `import { redisStore } from "@tokenport/revocation/redis";
    redisStore(new Bun.RedisClient());`;
  const { stderr } = await run(engine("bun"), ["-e", program], { cwd: `${root}tooling` });
  expect(stderr).toMatch(/^TypeError: redisStore needs a client of .*, not Bun's own$/m);
});
