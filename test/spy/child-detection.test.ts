import bunyan from 'bunyan';
import { expectLogs, expectNoLogs, spyLogger } from 'expect-logs';
import { expect, fails, passes } from '../support/checks';
import { plainLogger, sink } from '../support/loggers';

class Logger {
  transport = { log: () => 'sent' };
  constructor(public name = 'app') {}
  info(_?) {}
  error(_?) {}
  child(name) {
    return new Logger(`${this.name}.${name}`);
  }
  withLazyContext(_) {
    return new Logger();
  }
  async time(_, work) {
    return typeof work === 'function' ? work() : work;
  }
  tap(value) {
    return value;
  }
  getTransport() {
    return this.transport;
  }
  openRepository() {
    return { logger: this, log: () => 'commits', push() {} };
  }
  event() {
    return { info() {}, error() {}, tag() {} };
  }
}

describe('another logger is no child', () => {
  it('though it is of the same class, with a longer name', () =>
    passes(
      () => {
        expectNoLogs(spyLogger(new Logger('mail')));
        new Logger('email-queue').error('bounce');
      },
      { failOn: 'error' },
    ));

  it('though it is a bunyan root from the same factory', () =>
    passes(() => {
      const stream = sink();
      const make = () => bunyan.createLogger({ name: 'app', stream });
      const root = make();
      const child = root.child({ id: 1 });
      expectLogs(spyLogger(root)).exactly(['own']);
      for (const logger of [make(), make().child({ id: 2 })]) logger.error('elsewhere');
      child.info('own');
    }));
});

describe('what a method returns', () => {
  const git = () => ({ log: () => 'commits' });
  for (const [what, get] of Object.entries({
    'the result of its work': (logger) => logger.time('open', async () => git()),
    'the value of a promise': (logger) => logger.time('open', Promise.resolve(git())),
    'a logger that its work gives': (logger) =>
      logger.time('open', () => ({ ...plainLogger(), ...git() })),
    'its argument': (logger) => logger.tap(Object.assign(new Logger(), git())),
    'a part of the logger': (logger) => logger.getTransport(),
    'a client that only has log': (logger) => logger.openRepository(),
  })) {
    it(`is left alone if it is ${what}`, () =>
      passes(async () => {
        const logger = spyLogger(new Logger(), { passthrough: false });
        expect((await get(logger)).log('a')).to.be.a('string');
        expectNoLogs(logger);
      }));
  }

  for (const [what, get] of Object.entries({
    'a builder': (logger) => logger.event(),
    'of the same kind, whatever it was given': (logger) => logger.withLazyContext(() => ({})),
  })) {
    it(`is a child if it is ${what}`, () =>
      fails('lost', () => {
        const logger = spyLogger(new Logger());
        get(logger).error('lost');
        expectNoLogs(logger);
      }));
  }
});
