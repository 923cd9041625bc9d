import express5 from "express";
import express4 from "express4";
import { Hono as Hono4 } from "hono";
import { Hono as Hono5 } from "hono5";
import { expressApp, fetchApp, honoApp, nodeApp } from "./apps.js";
import { describeAdapter } from "./suite/index.js";

// Fastify, Next.js and the oldest versions of these are in tooling/frameworks.
describeAdapter("node:http", nodeApp);
describeAdapter("Express 4", expressApp(express4));
describeAdapter("Express 5", expressApp(express5));
describeAdapter("Hono 4", honoApp(Hono4));
describeAdapter("Hono 5", honoApp(Hono5));
describeAdapter("Fetch", fetchApp);
