import { captureLogs, expectNoLogs, LogUsageError, restoreLogger, spyLogger } from 'expect-logs';
import pino from 'pino';
import sinon from 'sinon';
import { passes, refuses, thrown } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { importedLibrary } from '../support/imported.mjs';
import { plainLogger } from '../support/loggers';

describe('misuse of spyLogger', () => {
  const readOnly = () =>
    Object.defineProperty(plainLogger(), 'warn', { writable: false, configurable: false });
  class Logger {
    info() {}
  }

  for (const [name, make, options, message] of [
    ['a frozen logger', () => Object.freeze(plainLogger()), undefined, 'before it is frozen'],
    [
      'a sealed instance',
      () => Object.seal(new Logger()),
      undefined,
      'frozen, sealed or read-only',
    ],
    ['one read-only method', readOnly, undefined, 'The method warn cannot be replaced'],
    [
      'no level methods',
      () => ({ say() {} }),
      undefined,
      'has no level methods, such as info or error. Name its methods',
    ],
    ['an unknown option', plainLogger, { passThrough: false }, "no option 'passThrough'"],
    ['a wrong type', plainLogger, { stubs: 'no' }, 'stubs must be of type boolean'],
    ['a missing method', plainLogger, { levels: { notice: 'info' } }, 'no such method'],
    [
      'an unknown level',
      plainLogger,
      { levels: { warn: 'loud' } },
      "'loud', which is no level. Use a standard one",
    ],
    ['a wrong sandbox', plainLogger, { sandbox: {} }, 'sinon.createSandbox()'],
    ['a null level', plainLogger, { levels: { warn: null } }, 'Expected a level'],
    ['the other half', plainLogger, { adapter: { levels() {} } }, 'An adapter needs'],
    ['half an adapter', plainLogger, { adapter: { read() {} } }, 'An adapter needs'],
  ]) {
    it(`refuses ${name}, and leaves the object untouched`, () =>
      passes(() => {
        const logger = make();
        const before = descriptorsOf(logger);
        thrown(LogUsageError, message, () => spyLogger(logger, options));
        expectUntouched(logger, before);
      }));
  }

  it('refuses what is no logger', () => {
    for (const value of [null, undefined, 'logger'])
      refuses('Expected a logger', () => spyLogger(value));
    refuses('A module namespace cannot be changed', () => spyLogger(importedLibrary));
    refuses('Expected a logger', () => restoreLogger(undefined));
    refuses('captureLogs() would never run', (logger) => captureLogs(logger, function* () {}));
  });

  it('refuses to go on blind when a method is replaced', () => {
    thrown(TypeError, 'already wrapped', () => passes((logger) => sinon.stub(logger, 'warn')));
    refuses('Use restoreLogger(logger)', (logger) => logger.warn.restore());
    refuses('The method warn of the logger was replaced after spyLogger()', (logger) => {
      expectNoLogs('warn');
      logger.warn = () => {};
    });
  });
});

describe('a spied logger', () => {
  it('is refused if it is a page, with the function to use', () => {
    class Page {
      goto() {}
      frames() {}
    }
    refuses('An instance of Page is no logger. Use watchPage().', () => spyLogger(new Page()));
  });

  it('is refused if it is a factory, with the call to make', () =>
    void refuses('as in spyLogger(pino())', () => spyLogger(pino)));
});
