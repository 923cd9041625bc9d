import type { NextConfig } from "next";

// As create-next-app writes it, without Tailwind. The app also works with both off.
const nextConfig: NextConfig = {
  cacheComponents: true,
  partialPrefetching: true,
};

export default nextConfig;
