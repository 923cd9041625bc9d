#!/usr/bin/env node
import { Command } from "commander";
import { hashPassword } from "./passwords.js";
import { readPassword } from "./prompt.js";

const command = new Command("mkpass")
  .description("Reads a password from the terminal or a pipe, and prints its hash for auth.password.")
  .parse();

const password = await readPassword(process.stdin, process.stderr).catch((error: Error) =>
  command.error(`mkpass: ${error.message}`),
);
console.log(await hashPassword(password));
