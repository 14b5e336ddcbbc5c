import { failOnLogs } from 'expect-logs';

// In your own project, `baseline: true` puts the folder beside package.json.
failOnLogs(console, { baseline: 'examples/baseline/log-baseline' });
