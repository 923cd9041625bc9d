// A server and a client for each version of HTTP, which report all that a response held.
import { once } from "node:events";
import * as http from "node:http";
import * as http2 from "node:http2";
import { gunzipSync } from "node:zlib";
import { onTestFinished } from "vitest";

async function listen(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

async function bodyOf(stream, headers, onData) {
  const chunks = [];
  for await (const chunk of stream) {
    chunks.push(chunk);
    // The first ten bytes of gzip hold no data.
    if (Buffer.concat(chunks.slice(0, 2)).length > (headers["content-encoding"] ? 10 : 0)) onData();
  }
  const body = Buffer.concat(chunks);
  return String(headers["content-encoding"] && body.length > 0 ? gunzipSync(body) : body);
}

export const PROTOCOLS = {
  async "HTTP/1"(listener) {
    const url = await listen(http.createServer(listener));
    const agent = new http.Agent({ keepAlive: true });
    onTestFinished(() => agent.destroy());
    return async (method, sent, onData) => {
      const [response] = await once(http.request(url, { method, headers: sent, agent }).end(), "response");
      const { statusCode: status, statusMessage: reason, headers } = response;
      const body = await bodyOf(response, headers, onData);
      return { status, reason, headers, body, trailers: response.trailers };
    };
  },
  async "HTTP/2"(listener) {
    const client = http2.connect(await listen(http2.createServer(listener)));
    onTestFinished(() => client.destroy());
    return async (method, sent, onData) => {
      const stream = client.request({ ":method": method, ...sent });
      const trailers = {};
      stream.on("trailers", (given) => Object.assign(trailers, Object.fromEntries(Object.entries(given))));
      const [given] = await once(stream, "response");
      const { ":status": status, ...headers } = Object.fromEntries(Object.entries(given));
      return { status, headers, body: await bodyOf(stream, headers, onData), trailers };
    };
  },
};
