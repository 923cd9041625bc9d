// Decides who is admitted, and whether their cookie is renewed.
import { isRejected, type Rejected } from "@tokenport/core-crypto";
import { type Found, type Issued, resultOf, timeLeft } from "../backend/backend.js";
import type { Authentication } from "../options.js";
import { type Awaitable, after, attempt } from "./awaitable.js";
import { type Refusal, refusal } from "./refusal.js";
import type { Shown } from "./request-state.js";
import type { Cookie } from "./session-cookie.js";
import { isCookie, type Presented } from "./source.js";
import type { Visit } from "./visit.js";
import { cookieOf } from "./writes.js";

/** The request goes on. Only under `optional` can it have no token. */
export interface Admission extends Shown {
  ok: true;
  cookieName: string | undefined;
  /** The true spelling of a cookie that the framework had encoded. */
  respelt: string | undefined;
  /**
   * Present if a new cookie was made. It checks the old token again, and gives the cookie if that is still good.
   * Call it as late as possible, so that a logout during the request is seen.
   */
  renewal: (() => Awaitable<Cookie | undefined>) | undefined;
}

/** Next.js uses one set-up in several places. These are the ways in which they differ. */
export interface Occasion {
  /** With `false`, a cookie is only ever replaced by its true spelling. */
  mayRenew: boolean;
  /** Makes the token optional for this request. */
  isPublic: boolean;
}

const USUAL: Occasion = { mayRenew: true, isPublic: false };

/** The token was good when the request came, so its holder stays logged in. */
function notRenewed<Request>({ setUp, request }: Visit<Request>, cause: unknown): Awaitable<undefined> {
  const message = `the cookie was not renewed: ${(cause as Partial<Error> | null)?.message ?? "no reason given"}`;
  return after(
    setUp.options.onError?.({ ok: false, code: "not-renewed", message }, request),
    () => undefined,
  );
}

// The new token exists before the old one is checked again. So a logout either is seen by that check, or comes
// after the new token's issue time, where a revocation by time ends both.
function ifStillGood<Request>(
  visit: Visit<Request>,
  old: Found,
  cookie: Cookie,
): Awaitable<Cookie | undefined> {
  const { state } = visit;
  // A framework's cookie jar may hold what the handler wrote, where the response does not show it.
  const isOverruled = (): boolean => state.written !== undefined || state.writing !== undefined;
  if (isOverruled()) return undefined;
  const failure = attempt<unknown>(
    () => visit.recheck(old),
    (error) => error || {},
  );
  return after(failure, (cause) => (cause ? notRenewed(visit, cause) : isOverruled() ? undefined : cookie));
}

/** The same token, as Go can read it. */
function respell<Request>({ setUp }: Visit<Request>, found: Found): Issued {
  return { token: found.token, found, life: timeLeft(found, setUp.traits), isNew: false };
}

function admission<Request>(
  visit: Visit<Request>,
  found: Found | Rejected,
  renewal?: Admission["renewal"],
): Admission {
  visit.requestState.lastAdmitted = visit;
  const { token, rawToken } = visit.show(found);
  const respelt = !isRejected(found) && found.cameIn === "encoded-cookie" ? found.token : undefined;
  return { ok: true, cookieName: visit.setUp.cookieName, token, rawToken, respelt, renewal };
}

async function renewing<Request>(visit: Visit<Request>, old: Found, isDue: boolean): Promise<Admission> {
  const { setUp, state } = visit;
  let [issued, cookie]: [Issued?, Cookie?] = [];
  try {
    issued = isDue
      ? await setUp.backend.save(old, { intent: "same-login", renewsToken: true })
      : respell(visit, old);
    cookie = cookieOf(setUp, "renewal", issued);
  } catch (error) {
    await notRenewed(visit, error);
    return admission(visit, old);
  }
  const [made, next] = [cookie, resultOf(issued.found)];
  if (visit.found === old) visit.found = issued.found;
  state.isRenewing = true;
  // Handlers see the payload as the new cookie holds it, but the token that the client sent.
  const result = old.result.ok && next.ok ? { ...old.result, payload: next.payload } : old.result;
  return admission(visit, { ...old, result }, () => ifStillGood(visit, old, made));
}

function letIn<Request>(
  visit: Visit<Request>,
  found: Found | Rejected,
  mayRenew: boolean,
): Awaitable<Admission> {
  const { backend, renewal, options } = visit.setUp;
  if (isRejected(found)) return admission(visit, found);
  // An anonymous session is renewed only if it would end while its visitor is active. Its spelling is always corrected.
  const isRenewable = found.result.ok || backend.endsWhenIdle(found);
  const isDue = mayRenew && isRenewable && isCookie(found) && renewal?.isDue(found) === true;
  if (isDue || found.cameIn === "encoded-cookie") return renewing(visit, found, isDue);
  if (!options.renew || !backend.endsWhenIdle(found)) return admission(visit, found);
  // The record needs more time even where no cookie can be sent.
  const kept = backend.keepAlive(found).catch((error) => notRenewed(visit, error));
  return kept.then(() => admission(visit, found));
}

/** Looks at the request, and tells `onError` if it has a token but no login. */
function judge<Request>(
  visit: Visit<Request>,
  presented: Presented[],
  isPublic: boolean,
): Awaitable<Found | Rejected> {
  const { optional, onError } = visit.setUp.options;
  return after(visit.look(presented), (found) => {
    const result = resultOf(found);
    if (result.ok || (presented.length === 0 && (optional || isPublic))) return found;
    return after(onError?.(result, visit.request), () => found);
  });
}

export function admit<Request>(
  visit: Visit<Request>,
  { mayRenew, isPublic } = USUAL,
): Awaitable<Admission | Refusal> {
  const { options, takesBearer } = visit.setUp;
  const presented = visit.presented();
  return after(judge(visit, presented, isPublic), (found): Awaitable<Admission | Refusal> => {
    const result = resultOf(found);
    if (result.ok || options.optional || isPublic) return letIn(visit, found, mayRenew);
    return after(options.onReject?.(result, visit.request), (answer) =>
      refusal(answer, takesBearer, presented),
    );
  });
}

/** Like `admit`, but neither `optional` nor `onReject` has a say. */
export async function identify<Request>(
  visit: Visit<Request>,
  { mayRenew, isPublic } = USUAL,
): Promise<Admission | Rejected> {
  const found = await judge(visit, visit.presented(), isPublic);
  const result = resultOf(found);
  return result.ok ? letIn(visit, found, mayRenew) : result;
}

/** What `authenticate` returns. */
export async function toAuthentication(decision: Admission | Rejected): Promise<Authentication<never>> {
  if (!decision.ok) return decision;
  const cookie = await decision.renewal?.();
  const result = { ok: true, ...decision.token, ...(cookie && { setCookie: cookie.header }) };
  // Not enumerable, so that a result that is logged or sent as JSON does not gain the token.
  return Object.defineProperty(result, "rawToken", { value: decision.rawToken }) as Authentication<never>;
}
