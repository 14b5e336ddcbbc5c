import { host } from '#host';
import { LogAssertionError } from '../errors.js';
import { clip, escape, plural } from '../printing/print.js';
import type { Level } from '../records/levels.js';
import type { Entry } from '../records/store.js';
import type { Explanation } from '../report/explain.js';
import type { Listing } from '../report/listing.js';
import { pointAt } from '../util/stack.js';
import { OUTSIDE } from './file-format.js';
import type { Holder } from './places.js';

/** Why a baseline does not accept a record. */
export interface Refusal {
  readonly entry: Entry;
  /** Whether any test is listed with its kind. */
  readonly isKnown: boolean;
  /** How many tests of its own file are. */
  readonly listedTests: number;
  /** False if nothing has been recorded yet. */
  readonly hasBaseline: boolean;
  /** The command that runs its test file. */
  readonly command: string;
}

const howToAccept = (command: string): string[] => [
  '  Fix it, or expect it in the test. To accept it, run:',
  `    EXPECT_LOGS_UPDATE=add ${escape(command)}`,
];

function whereListed({ listedTests }: Refusal): string {
  if (listedTests === 0) return 'known only in other files';
  return `known in ${plural(listedTests, 'other test')} of this file, and would now be in one more`;
}

/** The failure of a test with logs that its baseline does not accept. There is at least one. */
export function explainRefusals(
  refusals: readonly Refusal[],
  failOn: Level,
  listing: Listing,
  allCommand: string,
): Explanation {
  const { hasBaseline, command } = refusals[0] as Refusal;
  const cite = (some: readonly Refusal[]): string =>
    listing.citeAll(some.map(({ entry }) => entry));
  const lead = `failOn is '${failOn.name}', and`;
  if (!hasBaseline) {
    return {
      summary: `${lead} there is no baseline yet for ${plural(refusals.length, 'log')}`,
      details: [
        `  ✘ new   ${cite(refusals)}`,
        "  To record today's logs as the baseline, run:",
        `    EXPECT_LOGS_UPDATE=all ${escape(allCommand)}`,
      ],
    };
  }
  const [unknown, known] = [
    refusals.filter((it) => !it.isKnown),
    refusals.filter((it) => it.isKnown),
  ];
  const rows = unknown.length > 0 ? [`  ✘ new   ${cite(unknown)}`] : [];
  for (const where of new Set(known.map(whereListed)))
    rows.push(
      `  ✘ new to this test   ${cite(known.filter((it) => whereListed(it) === where))}, ${where}`,
    );
  const count = `${plural(refusals.length, 'log')} ${refusals.length === 1 ? 'is' : 'are'}`;
  return {
    summary: `${lead} ${count} ${unknown.length > 0 ? 'new' : 'new to this test'}`,
    details: [...rows, ...howToAccept(command)],
  };
}

/** The failure of a test that passed while its log could still have been one that had moved. */
export function displacedFailure(
  { title, movedLog }: Holder,
  testFile: string | undefined,
  command: string,
): Error {
  const test = title === OUTSIDE ? 'the code outside any test' : `the test "${clip(title)}"`;
  const file = testFile === undefined ? '' : ` in ${escape(host.shortPath(testFile))}`;
  const lines = [
    `a known log is new to ${test}${file}`,
    '',
    `  ✘ new to this test   ${movedLog?.text}`,
    '  It could have moved there, but another test has since logged it too.',
    ...howToAccept(command),
  ];
  return pointAt(new LogAssertionError(`${lines.join('\n')}\n`), movedLog?.trace);
}
