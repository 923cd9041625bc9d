import express5 from "express";
import express4 from "express4";
import { Hono as Hono4 } from "hono";
import { cors } from "hono/cors";
import { Hono as Hono5 } from "hono5";
import { expect, test } from "vitest";
import { tokenAuth } from "../src/hono.js";
import { expressApp, fetchApp, honoApp, nodeApp } from "./apps.js";
import { tokens } from "./suite/fixtures.js";
import { describeHono } from "./suite/hono.js";
import { describeAdapter } from "./suite/index.js";

// Fastify, Next.js and the oldest versions of these are in tooling/frameworks.
describeAdapter("node:http", nodeApp);
describeAdapter("Express 4", expressApp(express4));
describeAdapter("Express 5", expressApp(express5));
describeAdapter("Hono 4", honoApp(Hono4));
describeAdapter("Hono 5", honoApp(Hono5));
describeAdapter("Fetch", fetchApp);

describeHono("Hono 4", Hono4);
describeHono("Hono 5", Hono5);

test.each([
  [401, undefined],
  [303, () => Response.redirect("http://localhost/login", 303)],
])(
  "hono/cors before the guard answers a preflight, and lets the page read a %i",
  async (status, onReject) => {
    const origin = "https://app.example.com";
    const app = new Hono4().use(cors({ origin }), tokenAuth({ tokens, from: "bearer", onReject }));
    async function outcome(method) {
      const response = await app.request("/", { method, headers: { Origin: origin } });
      return [response.status, response.headers.get("Access-Control-Allow-Origin")];
    }
    expect([await outcome("OPTIONS"), await outcome("PUT")]).toEqual([
      [204, origin],
      [status, origin],
    ]);
  },
);
