// What only `strict` can catch.
import { tokenAuth } from "@tokenport/http/express";
import type { South } from "@tokenport/south";
import type { Request } from "express";

declare const [south, req]: [South, Request];

// @ts-expect-error: there may be no token
tokenAuth({ tokens: south, from: { cookie: "s" }, optional: true }).token(req).payload;
