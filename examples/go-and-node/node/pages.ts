import { inspect } from "node:util";
import type { Verified } from "@tokenport/securecookie";
import type { Session } from "./sessions.js";

const html = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const page = (goUrl: string, body: string): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Node app</title>
<link rel="icon" href="data:,">
<style>body { font: 1rem/1.5 system-ui; max-width: 50rem; margin: 2rem auto } td, th { padding-right: 1rem; text-align: left }</style>
<h1>Node app</h1>
<p><a href="${html(goUrl)}">Open the Go app</a></p>
${body}`;

export function loginPage(goUrl: string): string {
  return page(
    goUrl,
    `<p role="status">Not logged in.</p>
<form method="post" action="/login"><label>Name <input name="user" required maxlength="40"></label> <button>Log in</button></form>`,
  );
}

export function sessionPage(
  { payload, keyIndex }: Verified<Session>,
  goUrl: string,
  canEndAll: boolean,
): string {
  const rows = Object.entries(payload).map(
    ([key, value]) => `<tr><th>${html(key)}<td>${html(inspect(value, { depth: null }))}`,
  );
  return page(
    goUrl,
    `<p role="status">Logged in as ${html(payload.user)}.</p>
<p>The cookie came under ${keyIndex === 0 ? "the current key" : "the previous key, and has been renewed"}.</p>
<form method="post">
<button formaction="/add">Add coffee</button>
<button formaction="/rotate">Rotate the key</button>
<button formaction="/logout">Log out</button>
${canEndAll ? '<button formaction="/logout-everywhere">Log out everywhere</button>' : ""}
</form>
<table><caption>The fields that the schema names</caption>${rows.join("")}</table>`,
  );
}
