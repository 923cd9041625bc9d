// A CommonJS program, which gets another build and other declarations.
import assert = require("node:assert/strict");
import http = require("@tokenport/http");
import south = require("@tokenport/south");

const tokens = south.createSouth({ keys: [south.generateKey()] });
assert.equal(tokens.verify(tokens.sign("alice")).payload.toUpperCase(), "ALICE");
assert.match(http.tokenAuth({ tokens, from: { cookie: "sid" } }).logout(), /^sid=;.* Max-Age=0/);
