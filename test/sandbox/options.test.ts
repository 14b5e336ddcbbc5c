import { configureLogs, createLogSandbox, LogUsageError } from 'expect-logs';
import { expect, passes, refuses, thrown } from '../support/checks';

describe('wrong options', () => {
  for (const [options, message] of [
    [{ failon: 'warn' }, "no option 'failon'. Use one of: failOn,"],
    [{ failOn: 'eror' }, "'eror'"],
    [{ failOn: true }, 'Expected a level'],
    [{ allow: [{ level: 'eror' }] }, "'eror'"],
    [{ show: 'sometimes' }, "not 'sometimes'"],
    [{ format: '{msg}' }, 'unknown placeholder, {msg}'],
    [{ dateFormat: '%H' }, 'unknown placeholder, %H'],
    [{ live: { format: '{lvl}' } }, '{lvl}'],
    [{ live: { colour: true } }, "live has no option 'colour'"],
    [{ maxRecords: '9' }, 'must be of type number'],
    [{ mask: 'pin' }, 'must be of type object'],
    [{ file: { level: 'info' } }, 'needs a path'],
    [{ file: `${__filename}/run.log` }, /Cannot write the log file .*run\.log/],
    [{ late: 'ignore' }, "late must be 'mark', 'blame' or 'off', not 'ignore'"],
    [{ maxRecords: 1.5 }, 'a whole number, 1 or more, not 1.5'],
    [{ mask: [] }, /^mask takes \{ keys, values \}, each a list of strings or regexes\.$/],
    [{ mask: { key: ['a'] } }, "Its 'key' is not one of these"],
    [{ mask: { keys: 'a' } }, "Its 'keys' is not"],
    [{ mask: { keys: ['a', ''], values: undefined } }, 'has an empty or undefined member'],
    [{ mask: { values: [7] } }, "Its 'values' is not"],
    [{ file: { path: 'a.log', colour: true } }, "file has no option 'colour'"],
    [{ maxRecords: 0 }, 'maxRecords must be a whole number'],
  ]) {
    it(`are refused at the start: ${message}`, () => {
      refuses(message, () => expect.fail('it ran'), options);
      thrown(LogUsageError, message, () => createLogSandbox(options));
      thrown(LogUsageError, message, () => configureLogs(options));
    });
  }
});

it('options at the ends of their ranges are taken', () => {
  for (const options of [
    { maxRecords: 1 },
    { maxRecords: Infinity },
    { mask: { keys: undefined, values: [/x/, 'text'] } },
    ...['failure', 'always', 'never'].map((show) => ({ show })),
    ...['mark', 'blame', 'off', false].map((late) => ({ late })),
    { failOn: false, level: false, file: false, live: false },
  ]) {
    expect(passes(() => 'ran', options)).to.equal('ran');
  }
});
