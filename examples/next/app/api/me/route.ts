import { auth } from "@/lib/auth";

export const GET = auth((_request, token) => Response.json({ user: token.payload.user }));
