// Puts our cookie in a framework's own jar, which would percent-encode it and add defaults if it were not told.

/** The options of the `cookie` package, on which SvelteKit, Astro and h3 build. */
export interface JarOptions {
  path: string;
  domain?: string;
  maxAge?: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite: "strict" | "lax" | "none";
  partitioned: boolean;
  encode(value: string): string;
}

/** Such as SvelteKit's `event`, or `Astro`. The jar must obey `encode`. */
export interface RequestWithJar {
  readonly request: Request;
  readonly cookies: { set(name: string, value: string, options: JarOptions): unknown };
}

// A framework may empty its jar into the response only after the guard has seen that response.
const filled = new WeakSet<Request>();

export const hasCookieInJar = (request: Request): boolean => filled.has(request);

function splitAtEquals(part: string): [name: string, value: string] {
  const [name = "", ...value] = part.split("=");
  return [name, value.join("=")];
}

function putInJar({ request, cookies }: RequestWithJar, setCookie: string): void {
  const [cookie = "", ...rest] = setCookie.split("; ");
  const attributes = new Map(rest.map(splitAtEquals));
  const [domain, maxAge] = [attributes.get("Domain"), attributes.get("Max-Age")];
  cookies.set(...splitAtEquals(cookie), {
    path: attributes.get("Path") as string,
    ...(domain && { domain }),
    ...(maxAge && { maxAge: Number(maxAge) }),
    httpOnly: attributes.has("HttpOnly"),
    secure: attributes.has("Secure"),
    sameSite: attributes.get("SameSite")?.toLowerCase() as JarOptions["sameSite"],
    partitioned: attributes.has("Partitioned"),
    encode: (value) => value,
  });
  filled.add(request);
}

/** Lets a function of a request, which gives a `Set-Cookie` value, also take a request with its jar. */
export function orInJar<Rest extends unknown[]>(write: (request: Request, ...rest: Rest) => Promise<string>) {
  return (async (target: Request | RequestWithJar, ...rest: Rest) => {
    if ((target as Partial<RequestWithJar> | undefined)?.request === undefined)
      return write(target as Request, ...rest);
    const withJar = target as RequestWithJar;
    if (typeof withJar.cookies?.set !== "function")
      throw new TypeError(
        "this object has no cookies.set; pass its request, and send the Set-Cookie value yourself",
      );
    return putInJar(withJar, await write(withJar.request, ...rest));
  }) as {
    (target: RequestWithJar, ...rest: Rest): Promise<void>;
    (request: Request, ...rest: Rest): Promise<string>;
  };
}
