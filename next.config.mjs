import { fileURLToPath } from "node:url";

/** @type {import("next").NextConfig} */
export default {
  agentRules: false,
  poweredByHeader: false,
  devIndicators: false,
  images: { unoptimized: true },
  allowedDevOrigins: ["127.0.0.1"],
  // The front server has already removed a trailing slash that the model allows.
  skipTrailingSlashRedirect: true,
  // `npm run types` checks them.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: fileURLToPath(new URL(".", import.meta.url)) },
  serverExternalPackages: ["@electric-sql/pglite", "postgres", "@node-rs/argon2"],
  experimental: {
    agentUpgrade: false,
    // Next.js cuts a larger body short without a word. The front server refuses one before it gets that far.
    proxyClientMaxBodySize: "40mb",
    turbopackSourceMaps: false,
    optimizePackageImports: ["radix-ui"],
  },
};
