// Which versions of other people's packages the suites install.

/** Set by `npm run test:release`, which tries more versions than CI has time for, and the latest ones. */
export const isReleaseCheck: boolean = process.env.RELEASE_CHECK === "1";

/**
 * Outside the workspace and its lock file, an install sees the registry as it was at this time. That fixes every
 * version, down to the last transitive one, so no one else's release can fail a test. Raise it to use a newer package.
 */
const PUBLISHED_BY = "2026-12-24T00:00:00Z";

/** Pins npm and npx, and the installs that they start themselves, such as that of a git dependency. */
export const npmPin: NodeJS.ProcessEnv = isReleaseCheck ? {} : { npm_config_before: PUBLISHED_BY };

/** The same pin for pnpm, which takes the least age of a version, in minutes. */
export function minimumAge(): number {
  return isReleaseCheck ? 0 : Math.max(0, Math.floor((Date.now() - Date.parse(PUBLISHED_BY)) / 60_000));
}

interface Manifest {
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

/**
 * In the release check, the specifiers that lift a manifest's exact versions to the latest of the same major.
 * An alias, such as "npm:hono@4.0.0", names an old version on purpose, and stays.
 */
export function latestOf({ dependencies, devDependencies }: Manifest): string[] {
  if (!isReleaseCheck) return [];
  const exact = Object.entries({ ...dependencies, ...devDependencies }).filter(([, range]) =>
    /^\d/.test(range),
  );
  return exact.map(([name, version]) => `${name}@^${version}`);
}
