import { index, type RouteConfig, route } from "@react-router/dev/routes";

export default [
  index("routes/home.tsx"),
  route("prerendered", "routes/prerendered.tsx"),
  route("short", "routes/short.ts"),
  route("slow", "routes/slow.tsx"),
] satisfies RouteConfig;
