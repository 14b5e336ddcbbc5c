import { join } from 'node:path';

// The likeliest to detect a mutant come first.
const SPECS = [
  ...['sandbox', 'expect', 'views', 'spy', 'matching', 'records', 'report'].map((it) => `${it}/*`),
  'late-logs/*',
  ...['generic', 'families', 'conformance'].map((it) => `loggers/${it}`),
  ...['late', 'mocks', 'whole-run', 'watches'].map((it) => `runners/${it}`),
  ...['lines', 'layouts', 'prefixes', 'fuzz'].map((it) => `formats/${it}`),
  'watch/*',
  'end-to-end/chai',
  'end-to-end/every-logger',
  'end-to-end/opening-example',
];

// A mutant that survives pays for every test that covers it, so these are left out by their titles.
const SLOW_TESTS = [
  // A nested run loads a copy of the package, which no mutant reaches.
  '(under|mocks of) (Mocha(?! in this process)|node|Vitest|Jest)',
  // These search the heap.
  'pino ?[89]|spyEveryLogger\\(pino',
  // These take seconds.
  'in long runs|pile nothing up|of 9 MB|go on for ever|a whole second',
  'against a brute-force reference|a hostile value|at any place in any value',
];

export default {
  mutate: [
    'src/core/{matching,expect,spy,sandbox,printing,text}/**/*.ts',
    'src/core/report/secrets.ts',
    // The specs of pages need a browser, so their folder is left out.
    'src/node/{files,output,streams,warnings}/*.ts',
  ],
  appendPlugins: [join(import.meta.dirname, 'staged-runner.mjs')],
  testRunner: 'mocha-in-stages',
  mochaOptions: {
    require: [
      join(import.meta.dirname, 'register.cjs'),
      join(import.meta.dirname, 'confirm-kills.cjs'),
      join(import.meta.dirname, 'short-properties.cjs'),
      join(import.meta.dirname, 'loading-is-static.cjs'),
    ],
    ignore: [],
    spec: SPECS.map((spec) => `test/${spec}.test.ts`),
    grep: `^(?!.*(${SLOW_TESTS.join('|')}))`,
  },
  // A mutant need not type-check.
  buildCommand: 'npm run build:unchecked',
  disableTypeChecks: false,
  // Each mutant of code that runs only at load would need a new process and every test.
  ignoreStatic: true,
  incremental: true,
  timeoutMS: 3000,
  // It applies to the time of all covering tests, of which the slow ones are mostly left out.
  timeoutFactor: 0.4,
  concurrency: 2,
  ignorePatterns: ['mutation'],
  reporters: ['clear-text', 'progress-append-only', 'html', 'json'],
  clearTextReporter: { reportTests: false, logTests: false },
  thresholds: { break: 90 },
};
