// A pino transport that takes `startMs` to start, and then writes to `destination`.
const { setTimeout: wait } = require('node:timers/promises');
const toFile = require('pino/file');

module.exports = async ({ startMs, destination }) => {
  await wait(startMs);
  return toFile({ destination });
};
