import { Suspense } from "react";
import { logIn } from "../actions";

function Fields({ button }: { button: string }) {
  return (
    <p>
      <input name="user" aria-label="User" defaultValue="alice@example.com" />{" "}
      <input name="password" aria-label="Password" type="password" placeholder="demo" />{" "}
      <button type="submit">{button}</button>
    </p>
  );
}

type Props = { searchParams: Promise<{ failed?: string }> };

async function Hint({ searchParams }: Props) {
  return "failed" in (await searchParams) && <p>The password is "demo".</p>;
}

export default function Login({ searchParams }: Props) {
  return (
    <main>
      <h1>Log in</h1>
      <Suspense>
        <Hint searchParams={searchParams} />
      </Suspense>
      <form action={logIn}>
        <Fields button="Log in by server action" />
      </form>
      <form action="/api/login" method="post">
        <Fields button="Log in by route handler" />
      </form>
    </main>
  );
}
