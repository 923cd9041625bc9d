/** Runs a set-up that `explain` printed. Only what it imports is in its scope, and `load` gives those modules. */
export function runPrinted(code, env, load) {
  const body = code
    .replace(/^import (\{.*\}) from (".*");$/gm, "const $1 = await load($2);")
    .replace(/^import (\w+) from (".*");$/gm, "const { default: $1 } = await load($2);")
    .replace(/(process\.env\.\w+)!/g, "$1")
    .replace("export const verify = (token: string)", "const verify = (token)");
  const names = [...body.matchAll(/^const (\w+) =/gm)].map(([, name]) => name);
  const AsyncFunction = (async () => {}).constructor;
  return new AsyncFunction("load", "process", `"use strict";\n${body}\nreturn { ${names} };`)(load, { env });
}
