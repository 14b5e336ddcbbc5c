/** The prototype of the class that each loaded module of this path exports. */
export const loadedPrototypes = (path: RegExp): object[] =>
  Object.keys(require.cache)
    .filter((it) => path.test(it))
    .flatMap((it) => require.cache[it]?.exports.prototype ?? []);
