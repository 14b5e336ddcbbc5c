import sinon from 'sinon';
import { passes } from './checks';

/** The lines that `live` prints for what the body logs. */
export function echoed(body, { format = '{message}', ...options }) {
  const stderr = sinon.stub(process.stderr, 'write');
  try {
    passes(body, { ...options, live: { format } });
  } finally {
    stderr.restore();
  }
  return stderr.args.map(([line]) => line.slice(0, -1));
}
