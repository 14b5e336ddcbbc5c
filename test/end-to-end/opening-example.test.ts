import {
  expectLogs,
  expectNoLogs,
  LogAssertionError,
  spyLogger,
  withLogSandbox,
} from 'expect-logs';
import pino from 'pino';
import { expect, thrown } from '../support/checks';
import { sink } from '../support/loggers';

const start = ['info', 'Start conversion with 3 images'];
const step = ['info', 'Conversion step 1'];
const finish = ['info', 'Finished conversion'];

function run(when, calls) {
  const output = sink();
  return withLogSandbox(async () => {
    const logger = spyLogger(pino(output));
    const declare = () => {
      expectLogs(logger)
        .info.times(3)
        .inOrder([
          'Start conversion with 3 images',
          /^Conversion step \d+$/,
          (message) => message.startsWith('Finished'),
        ]);
      expectNoLogs('warn');
    };
    if (when === 'before') declare();
    for (const [level, message] of calls) await logger[level](message);
    if (when === 'after') declare();
    return output.lines;
  });
}

for (const when of ['before', 'after']) {
  describe(`the opening example, declared ${when} the call`, () => {
    it('passes, and pino still writes', async () => {
      expect(await run(when, [start, step, finish])).to.have.length(3);
    });

    for (const [fault, calls, message] of [
      ['a wrong order', [step, start, finish], 'step 2 came out of order'],
      ['a missing log', [start, finish], 'found 2; step 2 never came'],
      ['an extra log', [start, step, step, finish], 'expected 3 info logs in order, found 4'],
      ['a wrong level', [start, ['debug', step[1]], finish], '#2 has this message, but at debug'],
      ['a warning', [start, step, ['warn', 'slow'], finish], 'no logs at warn or above, found 1'],
    ]) {
      it(`fails for ${fault}`, () => thrown(LogAssertionError, message, () => run(when, calls)));
    }
  });
}
