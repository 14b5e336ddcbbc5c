import { configureLogs, createLogSandbox, LogUsageError } from 'expect-logs';
import { expect, refuses, thrown } from '../support/checks';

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
    [{ live: { colour: true } }, "no option 'colour'"],
    [{ file: { level: 'info' } }, 'needs a path'],
    [{ file: `${__filename}/run.log` }, /Cannot write the log file .*run\.log/],
    [{ late: 'ignore' }, "late must be 'mark', 'blame' or 'off', not 'ignore'"],
    [{ maxRecords: 0 }, 'maxRecords must be a whole number'],
  ]) {
    it(`are refused at the start: ${message}`, () => {
      refuses(message, () => expect.fail('it ran'), options);
      thrown(LogUsageError, message, () => createLogSandbox(options));
      thrown(LogUsageError, message, () => configureLogs(options));
    });
  }
});
