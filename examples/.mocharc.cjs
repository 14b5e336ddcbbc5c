module.exports = {
  // In a project that has installed the package, the name 'expect-logs/mocha' is enough.
  require: ['ts-node/register', require.resolve('expect-logs/mocha')],
  timeout: 30_000,
};
