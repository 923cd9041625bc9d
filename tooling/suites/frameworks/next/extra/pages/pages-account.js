import { auth } from "../lib/pages-auth";

export async function getServerSideProps({ req }) {
  const result = await auth.authenticate(req);
  return { props: { user: result.ok ? result.payload.user : "no one" } };
}

export default function Page({ user }) {
  return <h1>The Pages Router knows {user}</h1>;
}
