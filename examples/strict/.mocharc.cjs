module.exports = {
  require: ['ts-node/register', require.resolve('expect-logs/mocha'), `${__dirname}/setup.ts`],
  timeout: 30_000,
};
