import { expect } from 'chai';
import { expectLogs } from 'expect-logs';
import { charge, logger } from './billing';

describe('billing, in strict mode', () => {
  it('charges', () => {
    expect(charge(500)).to.equal(true);
  });

  it('refuses an empty charge', () => {
    // Without this line, the error would fail the test.
    expectLogs(logger).error.with('nothing to charge');

    expect(charge(0)).to.equal(false);
  });
});
