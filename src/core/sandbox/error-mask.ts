import type { Mask } from '../printing/mask.js';
import { maskFor } from '../report/secrets.js';
import { runningSandbox } from './ownership.js';

/** Hides the running test's secrets in a usage error, which can quote any value at any time. */
export function maskOfRunningTest(): Mask {
  const { store, settings } = runningSandbox();
  return maskFor(store.entries, settings.mask);
}
