import { data } from "react-router";

export { middleware } from "./home";

export async function loader() {
  await fetch(`${process.env.GATE}`);
  return data(null, { headers: { "Set-Cookie": "other=1" } });
}

export const headers = () => ({ "Cache-Control": "public, max-age=60", "CDN-Cache-Control": "max-age=60" });

export default function Slow() {
  return <p>Slow</p>;
}
