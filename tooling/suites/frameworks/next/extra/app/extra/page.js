// Added to the example for the tests: server actions that it has no use for.
import { tokenAuth } from "@tokenport/http/next";
import { createSouth, fromHex } from "@tokenport/south";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { Suspense } from "react";
import { auth } from "../../lib/auth";
import { sessions } from "../../lib/sessions";

const south = tokenAuth(() => ({
  tokens: createSouth({ keys: [fromHex(process.env.SESSION_KEY)] }),
  from: { cookie: "south" },
}));
const scoped = tokenAuth(() => ({
  tokens: sessions(),
  from: { cookie: "session" },
  cookie: { path: "/old" },
}));

async function act(form) {
  "use server";
  const note = (text) => redirect(`/extra?note=${encodeURIComponent(text)}`);
  const user = form.get("user");
  switch (form.get("act")) {
    case "log in, then a static page":
      await auth.login({ user });
      return redirect("/");
    case "log in to south":
      await south.login(user);
      return redirect("/extra");
    case "update twice": {
      await auth.update({ theme: "dark" });
      await auth.update({ user });
      return note(JSON.stringify((await auth.token()).payload));
    }
    case "save twice": {
      const session = await auth.session();
      session.set("theme", "dark");
      await session.save();
      session.login({ user });
      await session.save();
      return note(JSON.stringify((await auth.token()).payload));
    }
    case "log out of two scopes":
      await auth.logout();
      return note(await scoped.logout().catch(({ message }) => message));
    case "set another cookie":
      (await cookies()).set("other", "1");
      return note("set");
  }
}

async function Extra({ searchParams }) {
  const acts = [
    "log in, then a static page",
    "log in to south",
    "update twice",
    "save twice",
    "log out of two scopes",
    "set another cookie",
  ];
  return (
    <main>
      <h1>South knows {(await south.token())?.payload ?? "no one"}</h1>
      <output>{(await searchParams).note}</output>
      <form action={act}>
        <input name="user" aria-label="User" />
        {acts.map((name) => (
          <button type="submit" key={name} name="act" value={name}>
            {name}
          </button>
        ))}
      </form>
    </main>
  );
}

export default function Page({ searchParams }) {
  return (
    <Suspense>
      <Extra searchParams={searchParams} />
    </Suspense>
  );
}
