import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";

const html = readFileSync(new URL("../dist/inspector.html", import.meta.url), "utf8");

test("the page is at most 115 kB gzipped", () => {
  expect(gzipSync(html).length).toBeLessThanOrEqual(115_000);
});

test("its policy comes before all that it governs, and names no address", () => {
  const { 1: policy, index } = /http-equiv="Content-Security-Policy" content="(.*?)"/.exec(html);
  expect(index).toBeLessThan(html.search(/<style|<script/));
  expect(policy.replace(/'sha256-.*?'/g, "HASH").split("; ")).toEqual([
    "default-src 'none'",
    "connect-src 'none'",
    "script-src HASH",
    "style-src HASH",
    "worker-src blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ]);
});

test("it holds the licences of what it bundles", () => {
  const [licences] = /<summary>Licences.*?<\/details>/s.exec(html);
  expect(licences).toMatch(/tokenport\n\nMIT.*@noble\/hashes [\d.]+\n\n.*Paul Miller/s);
});
