export default defineEventHandler(async (event) => {
  const { res } = event.node;
  const form = await readFormData(event);
  if (form.has("user")) await auth.login(res, { user: String(form.get("user")) });
  else if (form.has("logout")) await auth.logout(res);
  else await auth.update(res, { theme: "dark" });
  await sendRedirect(event, "/", 303);
});
