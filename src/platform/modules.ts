/** The exports of each loaded CommonJS module whose path matches. */
export function loadedModules(path: RegExp, cache = require.cache): Record<string, unknown>[] {
  return Object.keys(cache)
    .filter((it) => path.test(it))
    .map((it) => Object(cache[it]?.exports));
}
