import { LogAssertionError, LogUsageError } from '../errors.js';
import type { Plan } from '../matching/plan.js';
import type { MaskOptions } from '../printing/mask.js';
import { escape, show, withMask } from '../printing/print.js';
import type { Source } from '../records/source.js';
import type { Entry, Store } from '../records/store.js';
import { callSiteOf, pointAt, type Trace } from '../util/stack.js';
import { getOrCreate, isError } from '../util/values.js';
import type { Explanation } from './explain.js';
import { siteOf, type Style } from './format.js';
import { Listing } from './listing.js';
import { addRedactedInPlan, maskFor } from './secrets.js';

/**
 * A failed check, before it is put into words. The wording must wait, because all failures of a
 * test share one mask and one numbered list of records.
 */
export class FailedCheck {
  constructor(
    readonly store: Store,
    readonly trace: Trace | undefined,
    readonly explain: (listing: Listing) => Explanation,
    /** What it asked of which sources. That may include a secret which was never logged. */
    readonly asked?: { readonly plan: Plan; readonly sources: readonly Source[] },
    /** Returns the records that came in the place of those that it wanted. */
    readonly nearMisses?: () => readonly Entry[],
  ) {}
}

interface ReportStyle extends Style {
  readonly show: string;
  readonly mask?: MaskOptions;
}

function isOurs(error: unknown): error is Error {
  return error instanceof LogUsageError || error instanceof LogAssertionError;
}

const traceOf = (problem: unknown): Trace | undefined =>
  problem instanceof FailedCheck ? problem.trace : undefined;

/**
 * One error for all that went wrong: failed checks, usage errors and whatever a predicate threw.
 */
export function combineFailures(
  problems: readonly unknown[],
  style: ReportStyle,
  heading = '',
): unknown {
  const [first] = problems;
  if (problems.length === 1 && !(first instanceof FailedCheck) && !heading) return first;
  const checks = problems.filter((it) => it instanceof FailedCheck);
  const stores = new Set(checks.map((it) => it.store));
  const entries = [...stores].flatMap((it) => it.entries);
  const mask = maskFor(entries, style.mask);
  for (const { asked } of checks) if (asked) addRedactedInPlan(mask, asked.plan, asked.sources);
  return withMask(mask, () => describeFailures(problems, style, heading));
}

function describeFailures(
  problems: readonly unknown[],
  style: ReportStyle,
  heading: string,
): Error {
  const [first] = problems;
  const listings = new Map<Store, Listing>();
  const explanations = problems.map((problem): Explanation => {
    if (!(problem instanceof FailedCheck)) {
      return { summary: isOurs(problem) ? problem.message.trimEnd() : show(problem), details: [] };
    }
    return problem.explain(getOrCreate(listings, problem.store, (store) => new Listing(store)));
  });

  const several = problems.length > 1;
  const blocks = explanations.flatMap(({ summary, details }, index) => {
    const trace = traceOf(problems[index]);
    const site = several && trace ? siteOf({ callSite: callSiteOf(trace) }) : '';
    const title = several ? `${index + 1}) ${summary}${site && ` (${site})`}` : summary;
    return [title, details.join('\n')];
  });
  if (several) blocks.unshift(`${problems.length} log checks failed`);
  for (const listing of listings.values()) {
    blocks.push(listing.lines(style, { citedOnly: style.show === 'never' }).join('\n'));
  }
  const message = `${escape(heading)}${blocks.filter(Boolean).join('\n\n')}\n`;

  const error = problems.some((problem) => problem instanceof LogUsageError)
    ? new LogUsageError(message)
    : new LogAssertionError(message, several ? undefined : explanations[0]?.diff);
  const thrown = problems.find((it) => !(it instanceof FailedCheck || isOurs(it)));
  if (thrown !== undefined) error.cause = thrown;
  return pointAt(error, isError(first) ? first : traceOf(first));
}
