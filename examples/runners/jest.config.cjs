module.exports = {
  // In a project that has installed the package, the name 'expect-logs/jest' is enough.
  setupFilesAfterEnv: [require.resolve('expect-logs/jest')],
  testMatch: ['**/jest.test.js'],
};
