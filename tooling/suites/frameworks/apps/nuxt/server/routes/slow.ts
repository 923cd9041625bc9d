export default defineEventHandler(async (event) => {
  await fetch(`${process.env.GATE}`);
  setCookie(event, "other", "1");
  setHeaders(event, { "Cache-Control": "public, max-age=60", "CDN-Cache-Control": "max-age=60" });
  return "<p>Slow</p>";
});
