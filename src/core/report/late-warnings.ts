import type { MaskOptions } from '../printing/mask.js';
import { clip, escape, show, withMask } from '../printing/print.js';
import type { Entry } from '../records/store.js';
import { callSiteOf, type Trace } from '../util/stack.js';
import { siteOf } from './format.js';
import { giveNotice } from './notice.js';
import { maskFor } from './secrets.js';

const placeOf = (check: Trace): string => siteOf({ callSite: callSiteOf(check) });

/** Warns that the last of a test's late records has broken one of its checks. */
export function warnOfBrokenCheck(
  test: string,
  check: Trace,
  late: readonly Entry[],
  mask: MaskOptions | undefined,
): void {
  withMask(maskFor(late, mask), () =>
    giveNotice(
      `after the test "${escape(test)}" had ended, its work made a late log, ` +
        `${show(late.at(-1)?.record.message)}, which breaks the check at ${placeOf(check)}. ` +
        "Await that work, or set the option late: 'blame' to fail the run on such logs.",
    ),
  );
}

/** Warns that a check passed only because of late logs from earlier tests. */
export function warnOfPassByLateLogs(test: string, check: Trace, earlierTests: Set<string>): void {
  const earlier = [...earlierTests].map((title) => `"${clip(title)}"`).join(' and ');
  giveNotice(
    `the check at ${placeOf(check)} in the test "${clip(test)}" holds only thanks to ` +
      `a late log from the test ${earlier}. Await that work in the test that starts it, or set the ` +
      "option late: 'blame' to keep such logs out of other tests.",
  );
}
