import { spawn } from "node:child_process";

function opener(): string | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY, SSH_CONNECTION } = process.env;
  if (BROWSER) return BROWSER === "none" ? undefined : BROWSER;
  if (process.platform === "darwin") return SSH_CONNECTION ? undefined : "open";
  if (process.platform === "win32") return SSH_CONNECTION ? undefined : "explorer.exe";
  return DISPLAY || WAYLAND_DISPLAY ? "xdg-open" : undefined;
}

/** Opens an address if this machine has a browser. Gives whether one was started. */
export function openInBrowser(address: string): Promise<boolean> {
  const program = opener();
  if (program === undefined) return Promise.resolve(false);
  return new Promise((resolve) => {
    spawn(program, [address], { detached: true, stdio: "ignore" })
      .on("spawn", () => resolve(true))
      .on("error", () => resolve(false))
      .unref();
  });
}
