import { expectLogs, expectNoLogs, logStream, watchOutput } from 'expect-logs';
import pino from 'pino';
import winston from 'winston';
import { expect, fails, passes } from '../support/checks';
import { recordsOf, written } from '../support/lines';

const forbidding = (text) => () => expectNoLogs(written(`INFO up\n${text}\n`), 'warn');

describe('a whole line of JSON with a level and no message is an entry:', () => {
  for (const [line, level, fields = {}] of [
    ['{"level":"error"}', 'error'],
    ['{"level":50}', 'error'],
    ['{"level":"\\u001b[31merror\\u001b[39m"}', 'error'],
    ['{"level":"error","shop":7}', 'error', { shop: 7 }],
    ['{"severity":"WARNING"}', 'warn'],
    ['{"log":{"level":"error"}}', 'error', { log: { level: 'error' } }],
    ['web-1  | {"level":"error"}', 'error'],
    ['2026-01-05T10:00:00Z stdout F {"level":"error"}', 'error'],
    ['{"log":"{\\"level\\":\\"error\\"}\\n","stream":"stdout"}', 'error'],
  ]) {
    it(line, () => {
      const records = recordsOf(`${line}\n`);
      expect(records.map((it) => [it.level, it.message, it.fields])).to.eql([[level, '', fields]]);
      fails('found 1', forbidding(line));
    });
  }

  it('and a harmless level raises no alarm', () => passes(forbidding('{"level":"info"}')));
});

describe('data with no message has no level:', () => {
  for (const text of [
    '{"level":3,"name":"ann"}',
    '{"level":42,"name":"ann"}',
    '{"level":"expert"}',
    '{"status":"error"}',
    '{"row":1,"at":50}',
    '{"logging":{"level":"error"}}',
    '[{"level":"error"}]',
    '[\n  {"level":"warn"},\n  {"level":"error"}\n]',
    "{ level: 'error' }",
    '{\n  "level": "error"\n}',
    'loaded {"level":"error"}',
  ]) {
    it(JSON.stringify(text), () => passes(forbidding(text)));
  }
});

describe('a log with no message is seen', () => {
  const winstonTo = (stream, options) =>
    winston.createLogger({ ...options, transports: [new winston.transports.Stream({ stream })] });

  for (const options of [{}, { defaultMeta: { service: 'shop' } }]) {
    it(`when winston with ${JSON.stringify(options)} is given only an error`, () => {
      passes(() => {
        const stream = logStream();
        const logger = winstonTo(stream, options);
        for (const source of [stream, watchOutput(logger)]) expectLogs(source).error.once();
        logger.error(new Error('db down'));
      });
      fails('found 1', () => {
        const stream = logStream();
        winstonTo(stream, options).info('up').error(new Error('db down'));
        expectNoLogs(stream, 'error');
      });
    });
  }

  it('when pino writes no time and no process id', () =>
    passes(() => {
      const stream = logStream();
      pino({ base: null, timestamp: false }, stream).warn({ id: 7 });
      expectLogs(stream).warn.withExactFields({ id: 7 }).once();
    }));
});
