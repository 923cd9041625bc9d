export default defineEventHandler(() => "<p>Prerendered</p>");
