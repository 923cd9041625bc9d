import { withNoble } from "../../tooling/config/tsup.noble.js";

export default withNoble({ entry: ["src/index.ts"] });
