export default {
  test: {
    setupFiles: ['expect-logs/vitest'],
    include: ['vitest.test.mjs', 'snapshot.test.mjs', 'mocked.test.mjs'],
  },
};
