// The little of Fastify and Next.js that the adapters use, so that building them needs neither installed.
// `npm run test:frameworks` checks the built adapters against the real ones.
declare module "fastify" {
  export interface FastifyRequest {
    readonly url: string;
  }
}

declare module "next/cache.js" {
  const cache: { io?: () => Promise<void> };
  export default cache;
}

declare module "next/headers.js" {
  interface CookieJar {
    get(name: string): { value: string; path?: string; domain?: string; httpOnly?: boolean } | undefined;
    set(name: string, value: string, attributes: object): unknown;
  }
  export function cookies(): Promise<CookieJar>;
  export function headers(): Promise<Headers>;
}

declare module "next/server.js" {
  export const NextResponse: { next(init?: { request: { headers: Headers } }): Response };
}
