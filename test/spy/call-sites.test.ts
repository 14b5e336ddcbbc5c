import * as logtape from '@logtape/logtape';
import bunyan from 'bunyan';
import { spyLogger } from 'expect-logs';
import log4js from 'log4js';
import { Logger as Tslog } from 'tslog';
import { expect, passes } from '../support/checks';
import { FAMILIES } from '../support/families';
import { sink } from '../support/loggers';

/** Each makes a logger that finds its caller, and a way to read what it found. */
const FINDERS = {
  'console.trace'() {
    const { logger, written } = FAMILIES.console.make();
    return [logger, 'trace', () => written().map((it) => it.message.split('\n')[1])];
  },
  bunyan() {
    const stream = sink();
    const logger = bunyan.createLogger({ name: 'app', src: true, stream });
    return [logger, 'info', () => stream.lines.map((line) => JSON.stringify(JSON.parse(line).src))];
  },
  log4js() {
    const sites = [];
    const keep = ({ fileName, lineNumber }) => sites.push(`${fileName}:${lineNumber}`);
    log4js.configure({
      appenders: { keep: { type: { configure: () => keep } } },
      categories: { default: { appenders: ['keep'], level: 'info', enableCallStack: true } },
    });
    return [log4js.getLogger(), 'info', () => sites];
  },
  tslog() {
    const sites = [];
    const logger = new Tslog({ type: 'hidden' });
    logger.attachTransport(({ _meta }) => sites.push(_meta.path.fullFilePath));
    return [logger, 'info', () => sites];
  },
  LogTape() {
    const sites = [];
    const keep = ({ sourceLocation }) => sites.push(JSON.stringify(sourceLocation));
    const loggers = [
      { category: 'sites', sinks: ['keep'], captureSourceLocation: true },
      { category: ['logtape', 'meta'], sinks: [] },
    ];
    logtape.configureSync({ reset: true, sinks: { keep }, loggers });
    return [logtape.getLogger('sites'), 'info', () => sites];
  },
};

describe('a logger that names its caller', () => {
  for (const [name, make] of Object.entries(FINDERS)) {
    it(`names the same with the spy and its stub: ${name}`, () => {
      const [logger, method, sites] = make();
      const { prepareStackTrace, stackTraceLimit, captureStackTrace } = Error;
      for (const spy of [() => {}, spyLogger, () => spyLogger(logger)[method].called]) {
        passes(() => {
          spy(logger);
          logger[method]('a');
        });
      }
      const [bare, ...spied] = sites();
      // bunyan finds no caller at all on Node 20.
      if (bare !== '{}') expect(bare).to.include('call-sites.test.ts');
      expect(spied).to.deep.equal([bare, bare]);
      expect(Error).to.include({ prepareStackTrace, stackTraceLimit, captureStackTrace });
    });
  }
});

describe('a stack trace that the real logger takes', () => {
  const stacksWith = (prepareStackTrace) => {
    const logger = { info: () => new Error('here').stack };
    const earlier = Error.prepareStackTrace;
    Error.prepareStackTrace = prepareStackTrace;
    const throughSinon = () => spyLogger(logger).info.withArgs('other');
    try {
      return [() => {}, spyLogger, throughSinon].map((spy) =>
        passes(() => [spy(logger), logger.info()][1]),
      );
    } finally {
      Error.prepareStackTrace = earlier;
    }
  };

  it('has no more frames than the limit', () => {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 3;
    const counts = stacksWith((_, frames) => frames.length);
    Error.stackTraceLimit = stackTraceLimit;
    expect(counts).to.deep.equal([3, 3, 3]);
  });

  for (const [name, format] of Object.entries({
    "Node's own format": undefined,
    'a format of the program': (_, frames) => frames.map((it) => it.getLineNumber()).join('\n'),
  })) {
    it(`has the same caller with the spy, in ${name}`, () => {
      const [bare, ...spied] = stacksWith(format).map((stack) => stack.split('\n'));
      for (const lines of spied) {
        expect(lines.join()).not.to.include('sinon');
        expect(lines[0]).to.equal(bare[0]);
        expect(lines[2].replace(/.*\(|\)/g, '')).to.equal(bare[2].replace(/.*\(|\)/g, ''));
      }
    });
  }
});

describe('bunyan', () => {
  it('names the same caller with the spy', () => {
    const stream = sink();
    const logger = bunyan.createLogger({ name: 'app', src: true, stream });
    const log = () => logger.info('a');
    log();
    passes(() => [spyLogger(logger), log()]);
    const [plain, spied] = stream.lines.map((line) => JSON.parse(line).src);
    expect(spied).to.deep.equal(plain);
  });
});
