// What the routes need from Node's request.
import type { IncomingMessage } from "node:http";

const MAX_BODY_BYTES = 65_536;

/** Gives `undefined` for a body that is too large. */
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
    request.on("end", () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    request.on("error", reject);
  });
}

/** The decoded path, without its query. A proxy may send a whole URL. Gives "" if there is no reading it. */
export function readPath({ url = "" }: IncomingMessage): string {
  if (/^[\w/]*$/.test(url)) return url;
  try {
    return decodeURI(new URL(url.startsWith("/") ? `http://localhost${url}` : url).pathname);
  } catch {
    return "";
  }
}
