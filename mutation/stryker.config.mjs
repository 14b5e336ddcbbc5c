export default {
  mutate: ['src/matching/*.ts', 'src/expect/*.ts'],
  testRunner: 'mocha',
  mochaOptions: {
    // A nested run loads a copy of the package, which no mutant reaches, so those are left out.
    spec: [
      'test/{records,matching,loggers,formats,report,sandbox,views,spy,watch,expect}/*.test.ts',
      'test/integrations/chai.test.ts',
      'test/end-to-end/opening-example.test.ts',
    ],
  },
  // A mutant need not type-check.
  buildCommand: 'tsc --noCheck && node bundle.mjs',
  disableTypeChecks: false,
  concurrency: 2,
  ignorePatterns: ['mutation'],
  reporters: ['clear-text', 'progress-append-only', 'html', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  thresholds: { break: 90 },
};
