/** Stands in for your own check of the password. Gives the user's id. */
export function checkPassword(form: FormData): string | undefined {
  const user = form.get("user");
  const isId = typeof user === "string" && /^[\w%+.@-]{1,64}$/.test(user);
  return isId && form.get("password") === "demo" ? user : undefined;
}
