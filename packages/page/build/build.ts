// Makes the page: one HTML file, and a module that exports it for the command to bundle.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { FORMATS } from "@tokenport/inspector";
import { type BuildOptions, build } from "esbuild";
import { minifySync } from "rolldown/utils";
import { licencesOf } from "../../../tooling/config/licences.js";
import { sampleOf } from "./samples.js";

/** It leaves the page 3 kB smaller than esbuild's own minifier does. */
function minifyScript(script: string): string {
  const { code, errors } = minifySync("page.js", script, { compress: { target: "es2022" } });
  if (errors.length > 0) throw new Error(errors.map(({ message }) => message).join("\n"));
  // It writes a NUL in a string as it is, which HTML would replace.
  return code.replaceAll("\0", "\\x00");
}

async function bundle(entry: string, options?: BuildOptions): Promise<{ text: string; inputs: string[] }> {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: [entry],
    bundle: true,
    minify: entry.endsWith(".css"),
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const output = outputFiles[0]?.text ?? "";
  const text = entry.endsWith(".css") ? output : minifyScript(output);
  if (/[\0\r]|<!--|<\/(?:script|style)/i.test(text))
    throw new Error(`${entry} cannot stand inside an HTML element`);
  return { text, inputs: Object.keys(metafile.inputs) };
}

const style = await bundle("src/style/index.css");
const script = await bundle("src/main.ts", {
  format: "iife",
  target: "es2022",
  define: { SAMPLES: JSON.stringify(FORMATS.map(sampleOf)) },
});

const allow = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const policy = [
  "default-src 'none'",
  "connect-src 'none'",
  `script-src ${allow(script.text)}`,
  `style-src ${allow(style.text)}`,
  // The worker is this same script.
  "worker-src blob:",
  "base-uri 'none'",
  "form-action 'none'",
];
const licences = `tokenport\n\n${readFileSync("../../LICENSE", "utf8")}\n\n${licencesOf(script.inputs)}`;

const slots: Record<string, string> = {
  policy: policy.join("; "),
  style: `<style>${style.text}</style>`,
  script: `<script>${script.text}</script>`,
  licences: licences.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
};
const html = readFileSync("src/index.html", "utf8").replace(
  /<!-- (\w+) -->|%(policy)%/g,
  (_, comment, name) => slots[comment ?? name] ?? "",
);

mkdirSync("dist", { recursive: true });
writeFileSync("dist/inspector.html", html);
writeFileSync("dist/index.js", `export default ${JSON.stringify(html)};\n`);
writeFileSync("dist/index.d.ts", "declare const html: string;\nexport default html;\n");
