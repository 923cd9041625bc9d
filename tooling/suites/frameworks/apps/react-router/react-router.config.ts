import type { Config } from "@react-router/dev/config";

export default { ssr: true, prerender: ["/prerendered"] } satisfies Config;
