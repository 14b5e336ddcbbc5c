import { host } from '#host';

// These go by the real clock, whatever a test has faked.

export const { now } = host.clock;

export const nextTurn = (): Promise<void> =>
  new Promise((resolve) => host.clock.inNextTurn(resolve));

export const delay = (ms: number): Promise<void> =>
  new Promise((resolve) => host.clock.after(ms, resolve));
