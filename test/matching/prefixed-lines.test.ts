import { containing, expectLogs, logStream } from 'expect-logs';
import { expect, holds } from '../support/checks';

describe('a line with a prefix and a stack', () => {
  const TEXT = 'web-1  | ERROR failed\nweb-1  |     at run (app.js:1:1)\n';
  const matches = (match, text = TEXT) =>
    holds(() => {
      const stream = logStream();
      stream.write(text);
      expectLogs(stream).with(match);
    });

  it('is matched as it was written: whole, or by any of its lines', () => {
    for (const match of [/failed\nweb-1/, /^web-1 +\| +at run/, containing('web-1  | ERROR')]) {
      expect(matches(match), String(match)).to.equal(true);
    }
    for (const match of [/^web-2/, /^w$/]) expect(matches(match)).to.equal(false);
  });

  it('is not searched for a name', () => expect(matches({ name: /ERROR/ })).to.equal(false));

  it('differs in that from a JSON line, of which a regex sees only the message', () =>
    expect(matches(/level/, '{"level":30,"msg":"a"}\n')).to.equal(false));
});
