import { setDefaultMask } from '../printing/print.js';
import { maskFor } from '../report/secrets.js';
import { runningSandbox } from './ownership.js';

/**
 * A usage error can quote any value at any time. From now on it hides the running test's secrets,
 * of which there are none until options are given or a source is opened.
 */
export function maskUsageErrors(): void {
  setDefaultMask(() => {
    const { store, settings } = runningSandbox();
    return maskFor(store.entries, settings.mask);
  });
}
