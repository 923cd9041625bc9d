import { redirect } from "next/navigation";
import { Suspense } from "react";
import { auth } from "@/lib/auth";
import { goDark, logOut, logOutEverywhere } from "../actions";

async function Account() {
  const token = await auth.token();
  if (!token) redirect("/login");
  return (
    <main>
      <h1>Hello, {token.payload.user}</h1>
      <p>Theme: {token.payload.theme ?? "light"}</p>
      <form action={goDark}>
        <button type="submit">Go dark by server action</button>
      </form>
      <form action="/api/dark" method="post">
        <button type="submit">Go dark by route handler</button>
      </form>
      <form action={logOut}>
        <button type="submit">Log out by server action</button>
      </form>
      <form action="/api/logout" method="post">
        <button type="submit">Log out by route handler</button>
      </form>
      <form action={logOutEverywhere}>
        <button type="submit">Log out everywhere</button>
      </form>
    </main>
  );
}

export default function Page() {
  return (
    <Suspense>
      <Account />
    </Suspense>
  );
}
