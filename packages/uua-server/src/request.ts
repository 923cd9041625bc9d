// What the routes need from Node's request.
import type { IncomingMessage } from "node:http";

const MAX_BODY_BYTES = 65_536;

/**
 * Gives `undefined` for a body that is too large. Hono's `bodyLimit` would build a web stream for
 * every request, which costs more than verifying the token.
 */
export function readBody(request: IncomingMessage): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) return resolve(undefined);
    const chunks: Buffer[] = [];
    let size = 0;
    request.on("data", (chunk: Buffer) => {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks)));
    request.on("error", reject);
  });
}
