#!/usr/bin/env node
import { Command } from "commander";
import { demo } from "./demo.js";

const program = new Command("tokenport").description("Go's token formats, byte for byte");
program
  .command("demo", { isDefault: true })
  .description("verify and re-sign a token that Go made, in every format")
  .action(async () => {
    process.exitCode = await demo();
  });
await program.parseAsync();
