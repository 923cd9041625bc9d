// `npm start`: builds, then runs the command where the user stands. With no arguments it runs the demo.
import "./build.js";

process.chdir(process.env.INIT_CWD ?? ".");
if (process.argv.length === 2) process.argv.push("demo");
await import("../packages/cli/dist/tokenport.js");
