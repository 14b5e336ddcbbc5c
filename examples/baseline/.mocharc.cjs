module.exports = { require: [require.resolve('expect-logs/mocha'), `${__dirname}/setup.mjs`] };
