import { LogUsageError } from '../errors.js';
import { show } from '../printing/print.js';
import type { Dropped, Entry } from '../records/store.js';

export const isHiddenByMock = ({ cause }: Dropped): boolean => typeof cause === 'object';

/** The error for a verdict that could depend on the level of a line that we could not read. */
export function hiddenLevelError({ source, record }: Entry, what: string): LogUsageError {
  return new LogUsageError(
    `${what} could depend on the level of this line of ${source.label}, which cannot be ranked: ` +
      `${show(record.args[0])}. Give it a level with the parse option.`,
  );
}

/** The error for a verdict that could depend on records that are not there. */
export function droppedError({ cause, level, source }: Dropped, what: string): LogUsageError {
  const start = `${what} could depend on ${level.name || 'level-less'} logs that`;
  if (typeof cause === 'object') {
    return new LogUsageError(
      `The method ${cause.mockedMethod} of ${source.label} was replaced after spyLogger(). ` +
        `${start} went to the replacement unrecorded. Replace it before spying, or with ` +
        "sinon.stub(), jest.spyOn(), vi.spyOn() or node's mock.method().",
    );
  }
  const fix = cause === 'level' ? 'Lower' : 'Raise';
  return new LogUsageError(`${start} the option ${cause} dropped. ${fix} ${cause} for this test.`);
}
