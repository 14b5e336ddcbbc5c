import { failOnLogs } from 'expect-logs';
import { logger } from './billing';

// A warning or an error that no check matched fails the test that logged it.
failOnLogs(logger, { allow: [/is deprecated/] });
