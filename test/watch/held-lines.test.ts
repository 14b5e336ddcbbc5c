import fs from 'node:fs';
import { expectLogs, watchLogFile } from 'expect-logs';
import pino from 'pino';
import { fails, passes, wait } from '../support/checks';
import { newFile } from '../support/folders';

describe('under failOn, a line that a synchronous during() allows and a writer still holds', () => {
  const STRICT = { failOn: 'error' };
  const WRITERS = {
    'with its time': (path) => pino(fs.createWriteStream(path)),
    'with no time': (path) => pino({ timestamp: false }, fs.createWriteStream(path)),
  };

  for (const [name, open] of Object.entries(WRITERS)) {
    const withOneAllowed = (body) => async () => {
      const path = newFile();
      const [logs, logger] = [watchLogFile(path), open(path)];
      await body(expectLogs(logs).error.with(/retry/).atMost(1), logger);
    };
    const unexpected = (body) => fails('no check matched 1 log', withOneAllowed(body), STRICT);

    it(`is accounted for, ${name}`, () =>
      passes(
        withOneAllowed((check, logger) => check.during(() => logger.error('retry'))),
        STRICT,
      ));

    it(`leaves no room for a second one, ${name}`, () =>
      unexpected((check, logger) =>
        check.during(() => [logger.error('retry'), logger.error('retry')]),
      ));

    it(`covers no other line, ${name}`, () =>
      unexpected((check, logger) => check.during(() => logger.error('lost'))));

    it(`covers none that is logged once the writers have rested, ${name}`, () =>
      unexpected(async (check, logger) => {
        check.during(() => logger.info('fine'));
        await new Promise((resolve) => logger[pino.symbols.streamSym].write('\n', resolve));
        for (let turn = 0; turn < 20; turn++) await wait();
        logger.error('retry');
      }));
  }

  it('covers none whose time shows that it was logged after the block', () =>
    fails(
      'no check matched 1 log',
      async () => {
        const path = newFile();
        const [logs, logger] = [watchLogFile(path), WRITERS['with its time'](path)];
        expectLogs(logs)
          .error.atMost(1)
          .during(() => {});
        logger.error('retry');
      },
      STRICT,
    ));
});
