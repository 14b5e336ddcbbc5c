const { expectLogs, spyLogger } = require('expect-logs');

test('logs the error', () => {
  spyLogger(console, { passthrough: false });
  expectLogs(console).error.withError(SyntaxError);

  try {
    JSON.parse('{');
  } catch (error) {
    console.error('bad settings', error);
  }
});
