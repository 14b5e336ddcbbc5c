import { createRequire } from 'node:module';
import { expect } from '../support/checks';
import { inMocha } from '../support/in-process';

const load = createRequire(__filename);
const SINON = load.resolve('sinon');

/** Runs `body` with a new copy of the library, where nothing has required Sinon yet. */
async function beforeSinon(body) {
  const loaded = load.cache[SINON];
  const declare = (library) => () => {
    delete load.cache[SINON];
    delete load.cache[load.resolve('expect-logs')];
    return library.withLogSandbox(() => body(load('expect-logs')));
  };
  const { code } = await inMocha(declare, { hasRootHooks: false }).finally(
    () => (load.cache[SINON] = loaded),
  );
  expect(code).to.equal(0);
}

describe('Sinon', () => {
  it('is not loaded until a stub is read', () =>
    beforeSinon(async ({ expectLogs, spyLogger }) => {
      const logger = spyLogger();
      logger.info('a');
      expectLogs(logger).once().verify();
      // Runners and printers read these from any function.
      for (const key of ['prototype', 'call', 'name', Symbol.iterator, '_isMockFunction']) {
        void logger.info[key];
      }
      await Promise.resolve();
      expect(load.cache).not.to.have.property(SINON);
      expect(logger.info.calledWith(load('sinon').match('a'))).to.equal(true);
    }));

  it('is loaded at once by the Mocha entry point', () =>
    beforeSinon(() => {
      load('expect-logs/mocha');
      expect(load.cache).to.have.property(SINON);
    }));

  it('is loaded once, though its cache is cleared', () =>
    beforeSinon(({ spyLogger }) => {
      const logger = spyLogger();
      expect(logger.info.called).to.equal(false);
      delete load.cache[SINON];
      expect(logger.warn.called).to.equal(false);
      expect(load.cache).not.to.have.property(SINON);
    }));

  it('gets the calls from before it was loaded, in order, and has its mocks watched', () =>
    beforeSinon((library) =>
      load('../fixtures/own-sinon/checks.cjs')(library, () => load('sinon')),
    ));

  it('puts the first call after it was loaded behind those from before', () =>
    beforeSinon(({ spyLogger }) => {
      const logger = spyLogger();
      logger.info('a');
      load('sinon');
      logger.warn('b');
      expect(logger.info).to.have.been.calledImmediatelyBefore(logger.warn);
    }));

  it('is noticed when the file loads it after the library', () =>
    beforeSinon(async ({ expectLogs, spyLogger }) => {
      const logger = spyLogger();
      const sinon = load('sinon');
      await Promise.resolve();
      const sandbox = sinon.createSandbox();
      sandbox.replace(logger, 'error', () => {});
      logger.error('swallowed');
      sandbox.restore();
      expectLogs(logger).exactly(['swallowed']);
    }));
});
