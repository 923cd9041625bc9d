// Added to the example for the tests, which serve it in their own process and supply each route's handler.
import { tokenAuth } from "@tokenport/http/next";
import { cookies } from "next/headers";
import { NextResponse } from "next/server";

export async function GET(request, { params }) {
  const { route } = await params;
  return globalThis.routesUnderTest({ tokenAuth, cookies, NextResponse })[`/${route}`](request);
}

export const OPTIONS = GET;
