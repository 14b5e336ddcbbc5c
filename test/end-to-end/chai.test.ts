import { LogAssertionError, logsOf, restoreAll, spyLogger } from 'expect-logs';
import plugin from 'expect-logs/chai';
import { expect, passes, refuses, thrown, wait } from '../support/checks';
import { importedPlugin } from '../support/imported.mjs';

const failing = (message, fn) => thrown(LogAssertionError, message, fn);

describe('the Chai words', () => {
  afterEach(restoreAll);

  it('are exported in every way', () => {
    for (const it of [importedPlugin.default, plugin, plugin.default, plugin.logsChai]) {
      expect(it).to.equal(importedPlugin.logsChai);
    }
  });

  it('logged checks a source at once', () =>
    passes((logger) => {
      expect(logger).not.to.have.logged();
      failing('found none', () => expect(logger).to.have.logged());
      logger.warn('slow');
      expect(logger).to.have.logged('slow').and.logged({ level: 'warn' });
      expect(logsOf(logger)).not.to.have.logged('fast');
      failing("says 'slow'", () => expect(logger).to.have.logged('slows'));
      const error = failing('found 1', () => expect(logger).not.to.have.logged(/slow/));
      expect(error.stack).to.match(/\n\n +at .*chai\.test\.ts/);
    }));

  it('log checks what a function logs, in one source or all', () =>
    passes((logger) => {
      const other = spyLogger();
      const save = () => logger.info('saved');
      expect(save).to.log().and.log('saved', logger);
      expect(save).not.to.log('saved', other);
      failing('outside the block', () => expect(() => {}).to.log('saved'));
      failing('found 1', () => expect(save).not.to.log());
    }));

  it('log is awaited for an async function', () =>
    passes(async (logger) => {
      const save = () => wait().then(() => logger.info('saved'));
      await expect(save).to.log('saved');
      await expect(save).not.to.log('lost');
      await failing('found 1', () => expect(save).not.to.log());
    }));

  it('refuse misuse', async () => {
    refuses("'warn' could be a level or a message", (logger) =>
      expect(logger).not.to.have.logged('warn'),
    );
    refuses('could be a level', () => expect(() => {}).not.to.log('Warning'));
    refuses('could be a level', () => expect(() => {}).not.to.log('any'));
    passes((logger) => expect(logger).not.to.have.logged('30'));
    refuses('.logged was read but never called', (logger) => expect(logger).to.have.logged);
    refuses('needs a function', (logger) => expect(logger).to.log('a'));
    refuses('not spied', () => expect({}).not.to.have.logged());
    await refuses(
      'An async to.log() was left unsettled',
      async () => void expect(wait).not.to.log(),
    );
  });

  it('with no sandbox, a block that clears is still checked', () => {
    const logger = spyLogger();
    const block = () => [logsOf(logger).clear(), logger.warn('late')];
    expect(() => expect(block).not.to.log('late')).to.throw('found 1');
  });
});
