import { createInterface } from "node:readline";
import { type Readable, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { decodeTextFile } from "@tokenport/core-crypto";

function askHidden(input: Readable, prompt: Writable): Promise<string> {
  // readline turns the terminal's echo off and echoes by itself, here to nowhere.
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input, output, terminal: true, historySize: 0 });
  prompt.write("Password: ");
  return new Promise((resolve) => {
    lines.on("line", (line) => {
      resolve(line);
      lines.close();
    });
    lines.on("close", () => {
      prompt.write("\n");
      resolve("");
    });
  });
}

/** One line: typed unseen at a terminal, or piped in. Only its line break is dropped. */
export async function readPassword(input: Readable & { isTTY?: boolean }, prompt: Writable): Promise<string> {
  const text = input.isTTY ? await askHidden(input, prompt) : decodeTextFile(await buffer(input));
  if (text === undefined) throw new Error("the password is neither UTF-8 nor UTF-16");
  const password = text.replace(/[\r\n]+$/, "");
  if (password === "") throw new Error("no password was given");
  if (/[\r\n]/.test(password)) throw new Error("the input has more than one line");
  return password;
}
