import { mock } from 'node:test';
import pino from 'pino';

import { expect } from '../support/checks';
import { inMocha, passesInMocha } from '../support/in-process';

const newLogger = (write = (_line) => {}) => pino({}, { write });

/** Tests that make so many children that those of earlier tests are no longer watched. */
function serveRequests(logger) {
  for (let test = 0; test < 3; test++) {
    it('serves', () => {
      for (let id = 0; id < 100; id++) logger.child({ id }).info('request');
    });
  }
}

for (const stubs of [true, false]) {
  describe(`a child from a much earlier test, with stubs: ${stubs},`, () => {
    /** Declares a suite whose last test is `use`. */
    const suite =
      (use, madeIn = (make) => void it('makes it', make)) =>
      (library) => {
        const written = [];
        const logger = newLogger((line) => void written.push(JSON.parse(line).msg));
        let child;
        before(() => void library.spyLogger(logger, { stubs }));
        madeIn(() => (child = logger.child({ old: true })).info('first'));
        serveRequests(logger);
        it('uses it', () => void use({ ...library, logger, child, written }));
      };

    async function failureOf(declare) {
      const { failures } = await inMocha(declare);
      expect(failures).to.have.length(1);
      return failures[0];
    }

    const warnPastSpy = (child) => {
      child.warn = () => {};
      child.warn('lost');
    };

    it('is recorded as itself', () =>
      passesInMocha(
        suite(({ child, expectLogs }) => {
          child.info('again');
          expectLogs(child).exactly([{ message: 'again', fields: { old: true } }]);
          if (stubs) expect(child.info.args).to.deep.equal([['again']]);
        }),
      ));

    it('follows the options that its parent has been given since', () =>
      passesInMocha(
        suite(({ logger, child, written, spyLogger }) => {
          spyLogger(logger, { passthrough: false });
          child.info('quiet');
          expect(written).not.to.include('quiet');
        }),
      ));

    it('follows setLevel, and is restored', () =>
      passesInMocha(
        suite(({ logger, child, written, logsOf, restoreLogger }) => {
          logsOf(logger).setLevel('debug');
          child.debug('detail');
          expect(written).to.include('detail');
          restoreLogger(logger);
          expect(Object.hasOwn(child, 'info')).to.equal(false);
        }),
      ));

    it('has the calls recorded that a mock swallows', async () => {
      const use = ({ logger, child, expectNoLogs }) => {
        mock.method(child, 'warn', () => {});
        child.warn('swallowed');
        expectNoLogs(logger, 'warn');
      };
      expect(await failureOf(suite(use)).finally(() => mock.reset())).to.include('found 1');
    });

    it('has an assignment noticed once it logs', async () => {
      const use = ({ logger, child, expectNoLogs }) => {
        warnPastSpy(child);
        child.info('again');
        expectNoLogs(logger, 'warn');
      };
      expect(await failureOf(suite(use))).to.include('was replaced');
    });

    it('has an assignment noticed by a check that names it', async () => {
      const use = ({ child, expectNoLogs }) => [warnPastSpy(child), expectNoLogs(child, 'warn')];
      expect(await failureOf(suite(use))).to.include('was replaced');
    });

    it('has an assignment noticed in any case if a before hook made it', async () => {
      const use = ({ child, expectNoLogs }) => [warnPastSpy(child), expectNoLogs('warn')];
      expect(await failureOf(suite(use, (make) => before(make)))).to.include('was replaced');
    });
  });
}
