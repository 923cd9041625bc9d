// Every format's built package, by the name of its folder and its vectors.
import * as authlink from "@tokenport/authlink";
import * as brief from "@tokenport/brief";
import * as fst from "@tokenport/fst";
import * as luciTokens from "@tokenport/luci-tokens";
import * as securecookie from "@tokenport/securecookie";
import * as signature from "@tokenport/signature";
import * as signedstrings from "@tokenport/signedstrings";
import * as south from "@tokenport/south";
import * as uua from "@tokenport/uua";

export const formats = {
  signedstrings,
  signature,
  brief,
  fst,
  "luci-tokens": luciTokens,
  south,
  authlink,
  uua,
  securecookie,
};
