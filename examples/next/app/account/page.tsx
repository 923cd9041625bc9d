import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { auth } from "@/lib/auth";
import { goDark, logOut, logOutEverywhere } from "../actions";

export default async function Account() {
  const token = await auth.token();
  if (!token) redirect("/login");
  return (
    <main>
      <h1>Hello, {token.payload}</h1>
      <p>Theme: {(await cookies()).get("theme")?.value ?? "light"}</p>
      <form action={goDark}>
        <button type="submit">Go dark</button>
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
