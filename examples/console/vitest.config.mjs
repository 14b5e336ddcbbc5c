export default {
  test: { environment: 'jsdom', setupFiles: ['expect-logs/vitest', './setup.mjs'] },
  // Only because the package lies above this folder here, and not in its node_modules.
  server: { fs: { allow: ['../..'] } },
};
