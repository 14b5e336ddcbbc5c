import { expectLogs, spyEveryLogger, spyLogger } from 'expect-logs';
import { expect, fails, passes, refuses } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';

class Logger {
  constructor(public name = 'app') {}
  info(_?) {}
  error(_?) {}
  child(name) {
    return new Logger(`${this.name}.${name}`);
  }
}

describe('spyEveryLogger on a class', () => {
  it('sees every instance, earlier or later, and leaves no trace', () => {
    class Audit extends Logger {}
    const earlier = new Logger('db').child('pool');
    const before = descriptorsOf(earlier);
    passes(() => {
      const logs = spyEveryLogger(Logger);
      earlier.error('a');
      new Logger('web').child('route').info('b');
      new Audit('audit').info('c');
      expect(logs.output).to.deep.equal(['ERROR:db.pool:a', 'INFO:web.route:b', 'INFO:audit:c']);
      expectLogs(earlier).exactly(['a']);
    });
    expectUntouched(earlier, before);
  });

  it('feeds failOn, and gives one record for an instance that is spied too', () =>
    fails(
      'no check matched 1 log',
      () => {
        const logger = spyLogger(new Logger());
        spyEveryLogger(Logger);
        logger.error('lost');
      },
      { failOn: 'error' },
    ));

  it('runs no getter of the class on its prototype', () =>
    passes(() => {
      class Private {
        #name = 'db';
        get name() {
          return this.#name;
        }
        get levels() {
          return this.#name;
        }
        warn(_) {}
      }
      expectLogs(spyEveryLogger(Private)).from('db').exactly(['a']);
      new Private().warn('a');
    }));

  it('refuses a class whose methods are arrow fields, and says what to do', () =>
    refuses('call spyLogger() on each instance', () =>
      spyEveryLogger(
        class {
          info = () => {};
        },
      ),
    ));
});
