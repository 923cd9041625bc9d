// Added to the example for the tests: the Pages Router, on the Node entry.
import { tokenAuth } from "@tokenport/http/node";
import { sessions } from "./sessions";

export const auth = tokenAuth(() => ({ tokens: sessions(), from: { cookie: "session" } }));
