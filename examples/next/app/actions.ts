"use server";
import { redirect } from "next/navigation";
import { auth } from "@/lib/auth";
import { sessions } from "@/lib/sessions";
import { checkPassword } from "@/lib/users";

export async function logIn(form: FormData) {
  const user = checkPassword(form);
  if (!user) redirect("/login?failed");
  await auth.login({ user });
  redirect("/account");
}

export async function logOut() {
  await auth.logout();
  redirect("/login");
}

export async function logOutEverywhere() {
  const token = await auth.token();
  if (token) await sessions().revokeSubject(token.payload.user);
  await logOut();
}

export async function goDark() {
  // An action can be posted to any page, so the middleware does not protect it.
  if (!(await auth.token())) redirect("/login");
  await auth.update({ theme: "dark" });
}
