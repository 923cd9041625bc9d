// Finds the config files, lowest precedence first.
import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";
import { errorCode } from "./error.js";
import { PARSERS } from "./file.js";

function isConfigName(name: string): boolean {
  const lower = name.toLowerCase();
  return lower.startsWith("uua") && PARSERS.has(lower.slice(3));
}

function search(folder: string, warnings: string[], mustExist = false): string[] {
  try {
    const names = readdirSync(folder).filter(isConfigName);
    return names.sort().map((name) => resolve(folder, name));
  } catch (error) {
    const code = errorCode(error);
    if (mustExist || code !== "ENOENT") warnings.push(`${folder}: cannot be searched for uua.* (${code})`);
    return [];
  }
}

export function findFiles(
  { confDir, named }: { confDir: string | undefined; named: string[] },
  env: NodeJS.ProcessEnv,
  warnings: string[],
): string[] {
  const standard = ["/etc/uua", join(env.XDG_CONFIG_HOME || join(homedir(), ".config"), "uua")];
  const inStandard = standard.flatMap((folder) => search(folder, warnings));
  const here = search(".", warnings);
  const inConfDir = confDir ? search(confDir, warnings, true) : [];
  const given = named.map((path) => resolve(path));
  const found = [...inStandard, ...here, ...inConfDir, ...given];
  const files = found.filter((file, index) => found.lastIndexOf(file) === index);

  // Go documents the same search, but through a defect it skips each folder whose path has a slash.
  // A user or a secret that was forgotten there would come to life unnoticed.
  const readByGo = [...here, ...(confDir && basename(confDir) === confDir ? inConfDir : []), ...given];
  for (const file of files.filter((file) => !readByGo.includes(file))) {
    warnings.push(
      `${file}: is in use, but Go's uua would have skipped it. Check its users and secrets; to keep it without this warning, name it with -c`,
    );
  }
  return files;
}
