// The files of the guide and of the Next.js page, as they stand, in an app that create-next-app has just made.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { createSecureCookie, fromHex } from "@tokenport/securecookie";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { launchChromium } from "../../support/browser.js";
import { codeBlocks, readPage, titledFiles } from "../../support/docs.js";
import { folderWith, freePort, run, start, succeed } from "../../support/processes.js";
import { isReleaseCheck } from "../../support/versions.js";
import { build, install, nextEnv, startNext } from "./next/build.js";
import { visitorAt } from "./next/visitor.js";

const [GUIDE, PAGE] = ["docs/guide.md", "docs/frameworks/next.md"];
const SESSION_KEY = "a1".repeat(32);
const SLOW = 600_000;
const CREATE_NEXT_APP = `create-next-app@${isReleaseCheck ? "^" : ""}16.4.3`;
// By itself, the guide's `go mod tidy` takes the latest gorilla/sessions.
const GO_PIN = isReleaseCheck ? "" : "go get github.com/gorilla/sessions@v1.4.0 && ";

const { "main.go": goProgram, ...guideFiles } = titledFiles(GUIDE);
const [runGo, lookAtCookie] = codeBlocks(GUIDE, "bash");

const web = `${folderWith()}/web`;
const goFolder = folderWith({ "main.go": goProgram });
let [browser, go, goAddress] = [];

function edit(path, change) {
  writeFileSync(`${web}/${path}`, change(readFileSync(`${web}/${path}`, "utf8")));
}

/** Adds files to the app, and gives the undoing of that, but for those that replaced the app's own. */
function add(files) {
  for (const [path, code] of Object.entries(files)) {
    mkdirSync(dirname(`${web}/${path}`), { recursive: true });
    writeFileSync(`${web}/${path}`, code);
  }
  return () => {
    for (const path of [...Object.keys(files), ".next"])
      rmSync(`${web}/${path}`, { recursive: true, force: true });
  };
}

async function createApp() {
  // With no saved preferences, `--yes` takes the defaults.
  const env = { ...nextEnv, XDG_CONFIG_HOME: folderWith() };
  await succeed("npx", ["-y", CREATE_NEXT_APP, web, "--yes", "--skip-install", "--disable-git"], {
    env,
  });
  expect(readFileSync(`${web}/next.config.ts`, "utf8")).toContain("cacheComponents: true");
  // The fonts come from Google, and ESLint is most of the install.
  edit("app/layout.tsx", (code) =>
    code.replace(/.*next\/font.*|const geist[^;]*;|\$\{geist\w+\.variable\}/g, ""),
  );
  edit("package.json", (json) => json.replace(/.*"eslint(-config-next)?":.*/g, ""));
  await install(web, ["core-crypto", "securecookie", "http", "cli"], ["zod"]);
}

async function startGo() {
  const script = runGo.match(/^go .*/m)[0].replace("go mod tidy", `${GO_PIN}go mod tidy`);
  await succeed("bash", ["-ec", script], { cwd: goFolder });
  goAddress = `localhost:${await freePort()}`;
  go = start(`${goFolder}/app`, [], { env: { SESSION_KEY, ADDRESS: goAddress } });
  await vi.waitFor(() => fetch(`http://${goAddress}/me`), 60_000);
}

beforeAll(async () => {
  await Promise.all([createApp(), startGo()]);
  browser = await launchChromium();
}, SLOW);

afterAll(() => Promise.all([browser?.close(), go?.stop()]));

async function visit(command) {
  const next = await startNext(web, command, { SESSION_KEY });
  // Not SIGKILL: `next dev` must end its own child.
  onTestFinished(() => next.stop());
  const you = await visitorAt(browser, next.url);
  return {
    ...you,
    url: next.url,
    newErrors: next.newErrors,
    askGo: () => you.read(`http://${goAddress}/me`),
  };
}

describe("the guide", { timeout: SLOW }, () => {
  beforeAll(() => add(guideFiles));

  test("finds the cookie's fields and its key", async () => {
    const env = { ...nextEnv, SESSION_KEY, PATH: `${web}/node_modules/.bin:${nextEnv.PATH}` };
    const script = lookAtCookie.replace("localhost:8080", goAddress);
    // `explain` exits with 1, since the key does not work as text.
    const { stdout } = await run("bash", ["-ec", script], { cwd: goFolder, env });
    expect(stdout).toMatch(/"credits": uint\(7\)[\s\S]*fromHex/);
  });

  test.each(["start", "dev"])("shows what its table says under next %s", async (command) => {
    if (command === "start") await build(web);
    const you = await visit(command);
    const press = (name) => Promise.all([you.page.waitForEvent("load"), you.press(name)]);
    const seen = [await you.read("/account")];
    /** In a tab, so that the browser keeps the cookie with which Go uses up a flash. */
    async function openGo() {
      seen.push(await (await you.page.goto(`http://${goAddress}/me`)).text());
      await you.page.goto("/");
    }

    await you.page.goto(`http://${goAddress}/login?user=alice`);
    await you.page.goto("/");
    seen.push(await you.page.getByText("credits.").filter({ visible: true }).textContent());
    await press("Spend one");
    await openGo();
    await press("Log out");
    await openGo();
    await openGo();
    await press("Log in as bob");
    await you.sees("bob has 3 credits.");
    await openGo();

    expect(seen).toEqual(readPage(GUIDE).match(/(?<=\| `)[^`]*(?=` \|$)/gm));
    expect(you.newErrors()).toEqual([]);
  });
});

describe("the Next.js page", { timeout: SLOW }, () => {
  beforeAll(() => void add(titledFiles(PAGE)));
  const cookiesAt = (time) =>
    createSecureCookie({
      keys: [fromHex(SESSION_KEY)],
      name: "session",
      goTypes: { credits: "uint" },
      now: () => time,
    });

  test.each(["on", "off"])("serves names of three lengths with cacheComponents %s", async (flag) => {
    if (flag === "off")
      edit("next.config.ts", (code) =>
        code.replace(/cacheComponents.*\s*partialPrefetching/, "skipProxyUrlNormalize"),
      );
    await build(web);
    const you = await visit("start");
    const paddings = new Set();
    const values = async () => cookiesAt(Date.now()).verify((await you.session()).value).payload;
    for (const user of ["a", "aaaa", "aaaaaaa"]) {
      await you.open("/");
      await Promise.all([you.page.waitForEvent("load"), you.press("Go dark")]);
      await you.page.getByRole("textbox").fill(user);
      await you.press("Log in");
      await you.sees(`Hello, ${user}`);
      await you.page.locator("main.dark").waitFor();
      paddings.add((await you.session()).value.match(/=*$/)[0]);
      expect(await values()).toEqual({ user, theme: "dark" });

      // The guide's Go app asserts the type of `credits`.
      const old = cookiesAt(Date.now() - 7_200_000).sign({ user, credits: 7 });
      await you.plant(old);
      await you.open("/");
      expect((await you.session()).value).not.toBe(old);
      await Promise.all([you.page.waitForEvent("load"), you.press("Go dark")]);
      expect(await you.askGo()).toBe(`Go knows "${user}", with 7 credits`);

      await you.open("/");
      await you.plant(old);
      const usedUp = you.page.waitForResponse("/flashes");
      await you.press("Log out");
      await you.sees("Goodbye");
      await (await usedUp).finished();
      await vi.waitFor(async () => expect(await values()).toEqual({}), 60_000);
      await you.open("/");
      await you.sees("Hello, visitor");
      expect(await you.page.locator("output").count()).toBe(0);
    }

    // Go reads an action's farewell once the next request has passed the proxy.
    await you.page.route("/flashes", (route) => route.abort());
    await you.plant(cookiesAt(Date.now()).sign({ user: "a" }));
    await you.open("/");
    await you.press("Log out");
    await you.sees("Goodbye");
    await you.open("/");
    expect(await you.askGo()).toBe('Go has a visitor, with the flashes ["Goodbye"]');

    const crossSite = { method: "POST", headers: { "Sec-Fetch-Site": "cross-site" } };
    const refused = [await fetch(`${you.url}/dark`, crossSite), await fetch(`${you.url}/private`)];
    expect(refused.map(({ status }) => status)).toEqual([403, 401]);

    // With the flag off, `skipProxyUrlNormalize` is on, and lets the proxy tell a link's click from its prefetch.
    const Cookie = `session=${cookiesAt(Date.now() - 7_200_000).sign({ user: "a" })}`;
    async function renews(more) {
      const { headers } = await fetch(you.url, { headers: { Cookie, RSC: "1", "Next-Url": "/", ...more } });
      return headers.has("Set-Cookie");
    }
    expect([await renews({}), await renews({ "Next-Router-Prefetch": "1" })]).toEqual([
      flag === "off",
      false,
    ]);
    expect([paddings.size, you.newErrors()]).toEqual([3, []]);
  });
});
