// A pnpm hook for `npm run tarballs`. pnpm and Yarn look a dependency up in the registry even when its
// tarball is installed beside it, and a stranger could own our names there. An optional peer is never
// looked up, so in these tarballs our packages are each other's optional peers.
function beforePacking(manifest) {
  for (const [name, range] of Object.entries(manifest.dependencies ?? {})) {
    if (!name.startsWith("@tokenport/")) continue;
    delete manifest.dependencies[name];
    manifest.peerDependencies = { ...manifest.peerDependencies, [name]: range };
    manifest.peerDependenciesMeta = { ...manifest.peerDependenciesMeta, [name]: { optional: true } };
  }
  return manifest;
}

module.exports = { hooks: { beforePacking } };
