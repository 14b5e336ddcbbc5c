/* eslint-disable no-control-regex -- these patterns are about colour codes */
import {
  anywhere,
  containing,
  expectLogs,
  expectNoLogs,
  logStream,
  watchOutput,
} from 'expect-logs';
import winston from 'winston';
import { fails, passes } from '../support/checks';

describe('a check that forbids colour codes in written lines', () => {
  const SOURCES = {
    'a stream': (line) => {
      const stream = logStream();
      stream.write(`${line}\n`);
      return stream;
    },
    "a logger's output": (line) => {
      const format = winston.format.printf(() => line);
      const logger = winston.createLogger({ format, transports: new winston.transports.Console() });
      const output = watchOutput(logger, { passthrough: false });
      logger.info('saved');
      return output;
    },
  };

  for (const [name, open] of Object.entries(SOURCES)) {
    for (const match of [/\x1b\[/, '\x1b[32m', containing('\x1b'), anywhere('\x1b')]) {
      it(`sees them in ${name}, with ${JSON.stringify(String(match))}`, () => {
        fails('found 1', () => expectNoLogs(open('\x1b[32minfo\x1b[39m: saved'), 'any', match));
        passes(() => void expectNoLogs(open('info: saved'), 'any', match));
      });
    }

    it(`holds a pattern of plain text to the coloured line in ${name}`, () => {
      const plain = /^[^\x1b]*$/;
      fails('found none', () => expectLogs(open('\x1b[32minfo\x1b[39m: saved')).with(plain));
      passes(() => void expectLogs(open('info: saved')).with(plain));
    });

    it(`keeps them from any other pattern in ${name}`, () => {
      passes(() => void expectNoLogs(open('\x1b[32minfo\x1b[39m: saved'), 'any', /32m/));
    });
  }
});
