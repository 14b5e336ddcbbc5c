// A nested run loads a copy of the package, which no mutant reaches, so those tests are left out.
const tests =
  `chai chain conformance corners failures files formats logs matches misuse opening-example
  properties sandbox settling spy`.split(/\s+/);

export default {
  mutate: ['src/matching/*.ts', 'src/expect/*.ts'],
  testRunner: 'mocha',
  mochaOptions: { spec: tests.map((name) => `test/${name}.test.mjs`) },
  // A mutant need not type-check.
  buildCommand: 'tsc --noCheck',
  concurrency: 2,
  ignorePatterns: ['mutation'],
  reporters: ['clear-text', 'progress-append-only', 'html', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  thresholds: { break: 90 },
};
