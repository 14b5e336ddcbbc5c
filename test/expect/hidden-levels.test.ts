import { expectLogs, expectNoLogs, logStream, spyLogger } from 'expect-logs';
import { fails, passes, refuses } from '../support/checks';

const UNKNOWN_NAME = '{"level":"grave","msg":"a"}\n';
const ERROR_UNDER_WARNING = 'WARN a\nError: b\n    at run (app.js:1:1)\n';

/** Gives `check` a stream with this text, after a line whose level is known. */
const on = (text, check) => () => {
  const stream = logStream();
  stream.write(`INFO started\n${text}`);
  check(expectLogs(stream), stream);
};

describe('a line whose level may be severer than it was read', () => {
  const CAUSE = /^This check .*parse/s;

  it('refuses an upper bound that it could break', () => {
    for (const text of [UNKNOWN_NAME, ERROR_UNDER_WARNING]) {
      refuses(
        CAUSE,
        on(text, (chain) => chain.error.never()),
      );
      refuses(
        CAUSE,
        on(text, (chain) => chain.atOrAbove('error').atMost(1)),
      );
    }
  });

  it('refuses a check on every source, though another is a logger', () =>
    refuses(
      CAUSE,
      on(UNKNOWN_NAME, () => [spyLogger(), expectNoLogs('error')]),
    ));

  for (const [what, check] of Object.entries({
    'a milder level': (chain) => chain.debug.never(),
    'its own level, and another message': (chain) => chain.warn.with(/^other/).never(),
    'a threshold that counts it already': (chain) => chain.atOrAbove('warn').once(),
    'any level': (chain) => chain.twice(),
  })) {
    it(`leaves alone a check on ${what}`, () => passes(on(ERROR_UNDER_WARNING, check)));
  }

  it('leaves a failure as it is', () =>
    fails(
      'found none',
      on(ERROR_UNDER_WARNING, (chain) => chain.error.once()),
    ));
});

it('a level that only a later line brings is not refused, though a logger is spied too', () =>
  passes(() => {
    const stream = logStream();
    expectLogs().level('grave').once();
    stream.write(UNKNOWN_NAME);
  }));

describe('a line with a level that cannot be ranked', () => {
  const withLine = (check) => () => {
    const stream = logStream();
    stream.write('WARN retrying\nTypeError: lost\n');
    check(stream);
  };

  it('may be above the level that it shows, and so stops a check there', () => {
    refuses(
      'cannot be ranked',
      withLine((it) => void expectLogs(it).error.never()),
    );
    refuses(
      'cannot be ranked',
      withLine((it) => void expectNoLogs(it, 'error')),
    );
  });

  it('is not below it', () => {
    passes(withLine((it) => void expectLogs(it).info.never()));
    fails(
      'found 1',
      withLine((it) => void expectLogs(it).warn.never()),
    );
  });
});
