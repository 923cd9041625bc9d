import { constants, verify } from "node:crypto";
import { expect, test } from "vitest";
import { formats } from "../../support/formats.js";
import { readAllVectors } from "../../support/vectors/files.js";
import { HOSTS } from "./hosts.js";

const recordedCases = Object.keys(formats).flatMap((name) =>
  readAllVectors(name).groups.flatMap(({ cases }) => cases),
);

test.each(Object.entries(HOSTS))(
  `%s passes all ${recordedCases.length} recorded cases`,
  async (name, host) => {
    const { passed, failures, hasNodeGlobals, uua } = await host();
    expect(failures).toEqual([]);
    expect(passed).toBeGreaterThan(recordedCases.length);
    expect(hasNodeGlobals).toBe(name !== "workerd" && name !== "Chromium");

    const [body, signature] = uua.token.split(".");
    const longestSalt = {
      key: uua.key.rsaKey,
      padding: constants.RSA_PKCS1_PSS_PADDING,
      saltLength: 256 - 34,
    };
    expect(verify("sha256", Buffer.from(body), longestSalt, Buffer.from(signature, "base64"))).toBe(true);
    expect((await (await formats.uua.createUua({ keys: [uua.key] })).verify(uua.token)).payload.user).toBe(
      "alice",
    );
  },
);
