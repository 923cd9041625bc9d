import { folderWith, type Running, root, start, succeed } from "../../support/processes.js";

/** Builds go-apps/, or a folder in it, and serves it on loopback. Each caller has its own copy, since test files run side by side. */
export async function startGoApps(
  env: Record<string, string>,
  folder = ".",
): Promise<[apps: Running, url: string]> {
  const program = `${folderWith()}/apps`;
  await succeed("go", ["build", "-tags", "nomsgpack", "-o", program, folder], {
    cwd: `${root}tooling/suites/interop/go-apps`,
  });
  const apps = start(program, [], { env });
  const [, url = ""] = await apps.printed(/listening on (\S+)\n/);
  return [apps, url];
}
