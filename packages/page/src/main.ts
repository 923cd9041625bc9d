// One script serves as both the page and its worker, so that the formats are in the file once.
import type { Sample } from "./form.js";
import { start } from "./view/app.js";
import { serve } from "./worker/serve.js";

/** The build takes these from vectors/. */
declare const SAMPLES: Sample[];

if (typeof document === "undefined") serve();
else start(SAMPLES, document.currentScript?.textContent ?? "");
