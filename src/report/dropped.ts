import { LogUsageError } from '../errors.js';
import type { Dropped } from '../records/store.js';

export const isHiddenByMock = ({ cause }: Dropped): boolean => typeof cause === 'object';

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
