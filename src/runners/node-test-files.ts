import { baselines } from '../core/baseline/baseline.js';
import type { TestId } from '../core/records/test-id.js';
import { getOrCreate } from '../core/util/values.js';
import { commandFor } from './commands.js';
import { DeclaredTests } from './declared-tests.js';

// Tells a baseline which file a test of `node:test` is in, and which tests a file has.

/** The runner's own object for a test or a suite. */
export interface NamedTest {
  readonly parent: NamedTest | null;
  readonly name: string;
  readonly entryFile?: string | null;
  readonly passed?: boolean;
  readonly skipped: boolean;
  readonly filtered?: boolean;
  readonly error?: unknown;
}

/** The runner starts a process for each file, unless its isolation is off. */
const sharesProcess = (): boolean =>
  process.execArgv.includes('--test') && !process.env.NODE_TEST_CONTEXT;

const titleOf = ({ name, parent }: NamedTest): string =>
  parent?.parent ? `${titleOf(parent)} > ${name}` : name;

const files = new Map<
  string | undefined,
  { declared: DeclaredTests<NamedTest>; all: NamedTest[] }
>();
let currentFile: string | undefined;

function fileOf(test: NamedTest): string | undefined {
  if (test.parent?.parent) return fileOf(test.parent);
  return sharesProcess() ? (test.entryFile ?? undefined) : currentFile;
}

function testsOfFile(test: NamedTest): { declared: DeclaredTests<NamedTest>; all: NamedTest[] } {
  const file = fileOf(test);
  return getOrCreate(files, file, () => ({ declared: new DeclaredTests(file), all: [] }));
}

/** Call this for each test and suite, in the order of their declaration. */
export function declare(test: NamedTest): void {
  if (!test.parent) return;
  const { declared, all } = testsOfFile(test);
  all.push(test);
  if (test.constructor.name !== 'Suite') declared.idOf(test, titleOf(test));
}

export function enterTest(test: NamedTest): TestId {
  currentFile = fileOf(test);
  return testsOfFile(test).declared.idOf(test, titleOf(test));
}

/** A test may declare others as it runs, so only the end of a good run shows them all. */
export function markFilesComplete(): void {
  const hasOpened = (test: NamedTest): boolean =>
    test.passed === true && !test.skipped && !test.filtered && !test.error;
  for (const { declared, all } of files.values())
    declared.markComplete(all.filter((it) => !hasOpened(it)).map((it) => `${titleOf(it)} > `));
}

export function describeRunner(): void {
  currentFile = sharesProcess() ? undefined : process.argv[1];
  // The runner gives a file's process its own flags, without `--test`.
  const flags = process.execArgv.filter((flag) => !/^--test(-|$)/.test(flag));
  baselines.runner = {
    currentFile: () => currentFile,
    commandFor: (testFile) => commandFor(['node', ...flags, '--test'], testFile),
    sharesProcess: sharesProcess(),
  };
}
