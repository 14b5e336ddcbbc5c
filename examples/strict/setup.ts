import { configureLogs, spyLogger } from 'expect-logs';
import { logger } from './billing';

// Passing tests are quiet, and a failing test shows its own logs.
spyLogger(logger, { passthrough: false });

// A warning or an error that no check matched fails the test that logged it.
configureLogs({ failOn: 'warn', allow: [/is deprecated/] });
