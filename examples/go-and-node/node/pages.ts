import { inspect } from "node:util";

const html = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const LOGGED_OUT = `<p role="status">Not logged in.</p>
<form method="post" action="/login"><label>Name <input name="user" required maxlength="40"></label> <button>Log in</button></form>`;

const loggedIn = (user: string): string => `<p role="status">Logged in as ${html(user)}.</p>
<form method="post">
<button formaction="/logout">Log out</button>
<button formaction="/logout-everywhere">Log out everywhere</button>
<button formaction="/rotate">Rotate the key</button>
</form>`;

interface Home {
  values: Record<string, unknown>;
  flashes: string[];
  goUrl: string;
  isOldKey: boolean;
}

export function homePage({ values, flashes, goUrl, isOldKey }: Home): string {
  const rows = Object.keys(values)
    .sort()
    .map((key) => `<tr><th>${html(key)}<td>${html(inspect(values[key], { depth: null }))}`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Node app</title>
<link rel="icon" href="data:,">
<style>
body { font: 1rem/1.5 system-ui; max-width: 50rem; margin: 2rem auto; padding: 0 1rem }
form { margin: 1rem 0 }
td, th, caption { padding-right: 1rem; text-align: left }
caption { white-space: nowrap }
[role=alert] { background: #fff3c4; padding: 0.5rem 1rem }
</style>
<h1>Node app</h1>
<p><a href="${html(goUrl)}">Open the Go app</a></p>
${flashes.map((flash) => `<p role="alert">${html(flash)}</p>`).join("")}
${isOldKey ? "<p>The cookie came under the previous key, and has been renewed.</p>" : ""}
${typeof values.user === "string" ? loggedIn(values.user) : LOGGED_OUT}
<form method="post"><button formaction="/add">Add coffee</button> <button formaction="/checkout">Check out</button></form>
<table><caption>The session, as Node sees it</caption>${rows.join("")}</table>`;
}
