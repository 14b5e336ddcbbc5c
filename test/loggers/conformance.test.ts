import {
  expectLogs,
  expectNoLogs,
  logsOf,
  LogUsageError,
  restoreLogger,
  spyLogger,
} from 'expect-logs';
import sinon from 'sinon';
import { expect, fails, passes, refuses } from '../support/checks';
import { descriptorsOf, expectUntouched } from '../support/descriptors';
import { FAMILIES, FAMILIES_WITHOUT_METHODS } from '../support/families';

// What a logger changes on itself by being used.
const OWN_STATE = /^(_lastLog\w*|maskKeysCache|haveNonRawStreams|localInstance\w*)$/;

for (const [name, family] of Object.entries(FAMILIES)) {
  describe(`conformance: ${name}`, () => {
    const { info = 'info', message = 'message', child } = family;
    let logger, written;
    beforeEach(() => ({ logger, written } = family.make()));
    const printed = () => written().map((entry) => entry[message]);
    const recorded = (source = logger) =>
      logsOf(source).records.map((it) => `${it.level} ${it.message}`);
    const test = (title, body) => it(title, () => passes(body));

    for (const stubs of [true, false]) {
      test(`makes one record a call, and still prints, with stubs ${stubs}`, () => {
        spyLogger(logger, { stubs, callSite: true });
        logger[info]('a');
        logger.warn('b');
        logger.error('c');
        expect(recorded()).to.deep.equal(['info a', 'warn b', 'error c']);
        expect(printed()).to.deep.equal(['a', 'b', 'c']);
        for (const { callSite } of logsOf(logger)) expect(callSite.file).to.equal(__filename);
      });

      test(`prints nothing without passthrough, with stubs ${stubs}`, () => {
        const chains = logger.warn('a') === logger;
        spyLogger(logger, { stubs, passthrough: false });
        expect(logger.warn('b') === logger).to.equal(chains);
        expect([recorded(), printed()]).to.deep.equal([['warn b'], ['a']]);
      });
    }

    it('fails a check on the wrong level', () =>
      fails('but at warn', () => [expectLogs(spyLogger(logger)).info.with('a'), logger.warn('a')]));

    test('has stubs, and keeps the error', () => {
      const error = new Error('boom');
      spyLogger(logger).error(error);
      expect(logger.error).to.have.been.calledOnceWithExactly(error);
      expect(logsOf(logger).records[0].error).to.equal(error);
    });

    it('leaves no trace, and a kept stub calls through', () => {
      const before = descriptorsOf(logger);
      const kept = passes(() => spyLogger(logger).warn);
      expectUntouched(logger, before, OWN_STATE);
      passes(() => {
        spyLogger(logger);
        restoreLogger(logger);
        kept.call(logger, 'late');
        expectLogs(spyLogger(logger)).never();
      });
      expect(printed()).to.deep.equal(['late']);
    });

    it('works over an earlier Sinon stub', () => {
      const own = sinon.stub(logger, 'warn').returns('stubbed');
      passes(() => {
        expect(spyLogger(logger).warn('a')).to.equal('stubbed');
        expect(recorded()).to.deep.equal(['warn a']);
      });
      expect(logger.warn).to.equal(own).and.to.have.been.calledOnce;
      own.restore();
    });

    it('refuses a later stub or wrapper, and never recurses', () => {
      refuses('was replaced after spyLogger()', () => {
        const { warn } = spyLogger(logger);
        expect(() => sinon.stub(logger, 'warn')).to.throw('already wrapped');
        logger.warn = (...args) => warn.apply(logger, args);
        logger.warn('a');
        expectLogs(logger).once();
      });
      logger.warn('b');
      expect(printed()).to.deep.equal(['a', 'b']);
    });

    if (family.setDebug) {
      test('records a call below the threshold', () => {
        spyLogger(logger).debug('a');
        expect([recorded(), printed()]).to.deep.equal([['debug a'], []]);
      });

      it('survives a change of level, and keeps that level afterwards', () => {
        passes(() => {
          spyLogger(logger).debug('a');
          family.setDebug(logger);
          logger.debug('b');
          expect(recorded()).to.deep.equal(['debug a', 'debug b']);
          expect(logger.debug).to.have.been.calledTwice;
        });
        logger.debug('c');
        expect(printed()).to.deep.equal(['b', 'c']);
      });

      it('is opened by setLevel and atLevel, and put back exactly', () => {
        family.silence(logger);
        const before = descriptorsOf(logger);
        passes(() => {
          const logs = logsOf(spyLogger(logger));
          logs.atLevel('debug', () => family.guard(logger) && logger.debug('a'));
          expect(family.guard(logger)).to.equal(false);
          logs.setLevel('debug');
          if (family.guard(logger)) logger.debug('b');
          expect(recorded()).to.deep.equal(['debug a', 'debug b']);
        });
        expectUntouched(logger, before, OWN_STATE);
        logger.warn('c');
        expect([family.guard(logger), printed()]).to.deep.equal([false, ['a', 'b']]);
      });
    }

    if (!child) return;

    test('records children at any depth, each with its own bindings', () => {
      const [a, b] = [child(spyLogger(logger), 'a'), child(logger, 'b')];
      child(a, 'c').info('deep');
      b.info('sibling');
      logger.info('root');
      const fields = logsOf(logger).records.map((record) => record.fields);
      expect(fields).to.deep.equal([{ a: 'a', c: 'c' }, { b: 'b' }, {}]);
      expect([recorded(a), recorded(b)]).to.deep.equal([['info deep'], ['info sibling']]);
      expect([logger, a, b].map((it) => it.info.callCount)).to.deep.equal([3, 1, 1]);
    });

    test('makes no Sinon stub until someone asks for one', () => {
      const sandbox = sinon.createSandbox();
      const stub = sinon.spy(sandbox, 'stub');
      const made = child(spyLogger(logger, { sandbox }), 'a');
      made.info('a');
      expect(stub).not.to.have.been.called;
      expect(made.info).to.have.been.calledOnce;
      expect(stub).to.have.been.calledOnce;
    });

    it('leaves nothing on a child that was made at an opened level', () => {
      const made = passes(() => {
        logsOf(spyLogger(logger)).setLevel('debug');
        const made = child(logger, 'a');
        made.debug('a');
        return made;
      });
      if (!family.hasNoThreshold) made.debug('b');
      made.info('c');
      expect(printed()).to.deep.equal(['a', 'c']);
      expect(made.info.isSinonProxy).to.equal(undefined);
      expect(() => logsOf(made)).to.throw(LogUsageError);
    });

    if (!family.seesEarlierChildren) return;

    test('records a child that was made before the spy', () => {
      const early = child(logger, 'a');
      const stranger = child(family.make().logger, 'a');
      spyLogger(logger);
      early.info('a');
      stranger.info('b');
      expectLogs(logger).exactly([{ message: 'a', fields: { a: 'a' } }]);
      expectLogs(early).once();
      expect(logger.info).to.have.been.calledOnce;
    });

    for (const first of ['parent', 'child']) {
      it(`takes a spy on both parent and child, the ${first} first`, () => {
        const early = child(logger, 'a');
        const before = descriptorsOf(early);
        passes(() => {
          for (const it of first === 'parent' ? [logger, early] : [early, logger]) spyLogger(it);
          early.info('a');
          logger.info('b');
          expect([recorded(), recorded(early)]).to.deep.equal([['info a', 'info b'], ['info a']]);
          expect([logger.info.callCount, early.info.callCount]).to.deep.equal([2, 1]);
          restoreLogger(logger);
          early.info('c');
          expect(recorded(early)).to.deep.equal(['info a', 'info c']);
        });
        expectUntouched(early, before, OWN_STATE);
        expect(printed()).to.deep.equal(['a', 'b', 'c']);
      });
    }
  });
}

for (const [name, { make, call }] of Object.entries(FAMILIES_WITHOUT_METHODS)) {
  describe(`conformance: ${name}`, () => {
    it('makes one record a call, with its name and call site, and still prints', () =>
      passes(() => {
        const { logger, written } = make();
        call(spyLogger(logger), 'debug', 'a');
        const [{ callSite }] = expectLogs(logger).debug.from('app').exactly(['a']).verify();
        expect(callSite.file).to.match(/families\.ts$/);
        expect(written()).to.deep.equal([{ level: 'debug', message: 'a' }]);
      }));

    it('fails a check that forbids its level', () =>
      fails('found 1', () => {
        const logger = spyLogger(make().logger);
        expectNoLogs(logger, 'debug');
        call(logger, 'debug', 'a');
      }));

    it('prints nothing without passthrough, and leaves no trace', () => {
      const { logger, written } = make();
      call(logger, 'debug', 'before');
      const before = descriptorsOf(logger);
      passes(() => {
        call(spyLogger(logger, { passthrough: false }), 'debug', 'a');
        expectLogs(logger).exactly(['a']);
      });
      expectUntouched(logger, before, /^(diff|prev|curr)$/);
      call(logger, 'debug', 'after');
      expect(written().map((it) => it.message)).to.deep.equal(['before', 'after']);
    });
  });
}
