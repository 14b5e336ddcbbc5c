import { EventEmitter } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import * as nest12 from '@nestjs/common';
import { createNoopLogger } from '@opentelemetry/api-logs';
import { expectLogs, expectNoLogs, logsOf, spyEveryLogger, spyLogger } from 'expect-logs';
import { ModuleMocker } from 'jest-mock';
import loglevel from 'loglevel';
import * as nest10 from 'nest10';
import * as nest11 from 'nest11';
import sinon from 'sinon';
import { expect, fails, passes, refuses } from '../support/checks';
import { configureNest } from '../support/families';
import { newFolder } from '../support/folders';
import { plainLogger } from '../support/loggers';
import { ROOT, run } from '../support/project';

const load = createRequire(__filename);
const requireOf = (name) => `require(${JSON.stringify(load.resolve(name))})`;

/** Writes a file of the user's under a new folder, and returns its whole path. */
function userFile(name, code) {
  const path = join(newFolder(), name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, code);
  return path;
}

describe("code that has the name of a mock tool's function", () => {
  const compareOrder = (compare) =>
    passes((logger) => {
      logger.info('a');
      logger.warn('b');
      compare(logger, sinon);
      expectNoLogs(logger).error;
      expect(logsOf(logger).messages).to.deep.equal(['a', 'b']);
    });

  for (const [file, name] of [
    ['spyOn.test.js', 'compare'],
    ['wrapMethod/order.test.js', 'compare'],
    ['helpers.js', 'spyOn'],
    ['sinon/helpers.js', 'wrapMethod'],
  ]) {
    it(`can compare the order of calls: ${name}() in ${file}`, () => {
      const code = `module.exports = function ${name}(logger, sinon) {
        sinon.assert.match(logger.info.calledBefore(logger.warn), true);
        sinon.assert.callOrder(logger.info, logger.warn);
      };`;
      compareOrder(load(userFile(file, code)));
    });
  }

  it('does not hide a real mock tool that it calls', () => {
    const code = "exports.spyOn = (tool, logger) => tool.spyOn(logger, 'error');";
    const { spyOn } = load(userFile('spyOn.test.js', code));
    refuses('The method error of the logger was replaced', (logger) => {
      spyOn(new ModuleMocker(globalThis), logger).mockRestore();
      expectNoLogs(logger);
    });
  });
});

describe('a file named services/logger.service.js', () => {
  const service = () => spyLogger({ log() {}, warn() {}, error() {} });
  const signIn = "exports.signIn = (sink) => sink.log('signed in with', 'token');";

  for (const [whose, file, more] of [
    ["the app's", 'services/logger.service.js', ''],
    [
      "the app's, and exports NestJS's Logger",
      'services/logger.service.js',
      `exports.Logger = ${requireOf('nest11')}.Logger;`,
    ],
    [
      "another package's, and extends NestJS's Logger",
      'node_modules/shared/services/logger.service.js',
      `exports.Logger = class extends ${requireOf('nest11')}.Logger {};`,
    ],
  ]) {
    it(`keeps the last argument in the message if it is ${whose}`, () =>
      passes(() => {
        const sink = service();
        load(userFile(file, signIn + more)).signIn(sink);
        expect(logsOf(sink).tuples).to.deep.equal([['', 'info', 'signed in with token']]);
      }));
  }

  for (const [name, nest] of Object.entries({ nest10, nest11, nest12 })) {
    it(`has the last argument read as the context if it is NestJS's: ${name}`, () =>
      passes(() => {
        const sink = service();
        nest.Logger.overrideLogger(sink);
        new nest.Logger('Auth').log('signed in');
        configureNest(nest);
        expect(logsOf(sink).tuples).to.deep.equal([['Auth', 'info', 'signed in']]);
      }));
  }
});

describe('a class named NoopLogger', () => {
  it("is read as any other logger if it is the user's", () =>
    passes(() => {
      class NoopLogger extends EventEmitter {
        warn(..._) {}
      }
      const logger = spyLogger(new NoopLogger());
      logger.warn('slow', { ms: 5 });
      logger.emit('flushed');
      expectLogs(logger).exactly([{ level: 'warn', message: 'slow', fields: { ms: 5 } }]);
    }));

  it("is read by the levels option if it is the user's, and has only emit", () =>
    passes(() => {
      const code = 'module.exports = class NoopLogger { emit(text) {} };';
      const NoopLogger = load(userFile('NoopLogger.js', code));
      const logger = spyLogger(new NoopLogger(), { levels: { emit: 'warn' } });
      logger.emit('slow');
      expectLogs(logger).warn.exactly(['slow']);
    }));

  it("is read by its severity if it is OpenTelemetry's", () =>
    passes(() => {
      const logger = spyLogger(createNoopLogger());
      logger.emit({ severityNumber: 13, body: 'slow' });
      expectLogs(logger).warn.exactly(['slow']);
    }));
});

describe("a file named as one of a logger's package", () => {
  it("is not taken for debug's node.js, though it exports an instance", async () => {
    const code = `module.exports = ${requireOf('debug')}('app');`;
    const spec = `const log = require(${JSON.stringify(userFile('node.js', code))});
      const { logsOf, spyLogger, withLogSandbox } = require(${JSON.stringify(ROOT)});
      withLogSandbox(() => {
        spyLogger(log)('started');
        console.log(logsOf(log).messages.join());
      });`;
    const { output } = await run(ROOT, ['node', userFile('spec.js', spec)], { DEBUG: '' });
    expect(output.trim()).to.equal('started');
  });

  it('is not taken for a new copy of loglevel', () =>
    passes(() => {
      const logs = spyEveryLogger(loglevel);
      load(userFile('loglevel/loglevel.js', 'exports.warn = () => {};')).warn('own');
      expect(logs.messages).to.deep.equal([]);
    }));
});

describe('a member of a logger of no known family', () => {
  it('can make a child, though its name has a capital', () =>
    fails('lost', () => {
      const logger = spyLogger({ ...plainLogger(), WithFields: () => plainLogger() });
      logger.WithFields().error('lost');
      expectNoLogs(logger);
    }));

  it('can be constructed if it is a class, whatever its name', () =>
    passes(() => {
      class Entry {}
      function Timer() {}
      const logger = spyLogger({ ...plainLogger(), entry: Entry, Timer, Cache: Map });
      expect(new logger.entry()).to.be.instanceOf(Entry);
      expect(new logger.Timer()).to.be.instanceOf(Timer);
      expect(new logger.Cache()).to.be.instanceOf(Map);
    }));
});
