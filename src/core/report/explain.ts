import type { Anywhere } from '../matching/anywhere.js';
import { ANY_ERROR, type Condition } from '../matching/conditions.js';
import { holds, type Pattern } from '../matching/match.js';
import { describe } from '../matching/matchers.js';
import { NOT_TRIED, type Pairing, UNPAIRED } from '../matching/pairing.js';
import { boundsOf, type Plan, type Sequence } from '../matching/plan.js';
import type { Verdict } from '../matching/verdict.js';
import { clip, plural, show } from '../printing/print.js';
import type { Entry } from '../records/store.js';
import type { Listing } from './listing.js';
import { nearMiss, type WhyExcluded } from './near-miss.js';
import type { Diff } from './reasons.js';

export interface Explanation {
  summary: string;
  details: string[];
  diff?: Diff;
}

interface FailureFacts {
  readonly plan: Plan;
  readonly verdict: Verdict;
  readonly listing: Listing;
  readonly whyExcluded: WhyExcluded;
}

type Row = [label: string, note: string];

const ORDER = { inOrder: 'in order', exactly: 'exactly as listed', inAnyOrder: 'in any order' };
const MAX_STEPS = 12;

function phrase({ on, wanted, isSubset }: Condition): string {
  if (on === 'fields' && !isSubset) return `with exactly the fields ${describe(wanted, on)}`;
  if (on === 'level') return `at ${wanted}`;
  if (on === 'atOrAbove') return `at ${wanted} or above`;
  if (on === 'from' || on === 'name') return `from ${describe(wanted, on)}`;
  if (on === 'phase') return `during ${wanted}`;
  if (wanted === ANY_ERROR) return 'with an error';
  return `with ${on === 'message' || on === 'record' ? '' : `${on} `}${describe(wanted, on)}`;
}

function label(pattern: Pattern): string {
  return (
    pattern
      .map(phrase)
      .join(' ')
      .replace(/^with /, '') || 'any log'
  );
}

/** A plan in words, such as "at least 1 info log with 'x'". */
function describePlan(plan: Plan): string {
  const { min, max } = boundsOf(plan);
  const level = plan.select.find((it) => it.on === 'level');
  const noun = level ? `${level.wanted} log` : 'log';
  let amount = `${min} to ${plural(max, noun)}`;
  if (max === 0) amount = `no ${noun}s`;
  else if (min === max || (plan.sequences.length > 0 && !plan.count)) amount = plural(min, noun);
  else if (max === Infinity) amount = min > 0 ? `at least ${plural(min, noun)}` : `${noun}s`;
  else if (min === 0) amount = `at most ${plural(max, noun)}`;
  const orders = max === 0 ? [] : plan.sequences.map(({ kind }) => ORDER[kind]);
  return [amount, ...plan.select.filter((it) => it !== level).map(phrase), ...orders].join(' ');
}

/** Says what a check wanted, what it found, and which record came nearest. */
export function explain(facts: FailureFacts): Explanation {
  const { plan, verdict, listing } = facts;
  const { min, max } = boundsOf(plan);
  const { selected, pairings } = verdict;
  let summary = `expected ${describePlan(plan)}, found ${selected.length || 'none'}`;
  const rows: Row[] = [];
  let diff: Diff | undefined;

  const broken = pairings.findIndex((pairing) => pairing.includes(UNPAIRED));
  const index = Math.max(broken, 0);
  const sequence = plan.sequences[index];
  if (sequence && max > 0 && (broken >= 0 || verdict.tooMany)) {
    const steps = explainSteps(facts, sequence, pairings[index]!);
    // A count that is right is no part of the fault.
    const isCountRight = selected.length >= min && !verdict.tooMany;
    if (isCountRight) summary = `expected ${describePlan(plan)}, but ${steps.summary}`;
    else if (steps.summary) summary += `; ${steps.summary}`;
    rows.push(...steps.rows);
    diff = steps.diff;
  } else if (verdict.tooMany) {
    if (max > 0) rows.push(['✔ allowed', listing.citeAll(selected.slice(0, max), 5)]);
    rows.push([max > 0 ? '✘ too many' : '✘ forbidden', listing.citeAll(selected.slice(max))]);
    rows.push(...placesFound(facts, selected.slice(max, max + 10)));
  } else if (selected.length < min) {
    if (selected.length > 0) rows.push(['✔ found', listing.citeAll(selected, 5)]);
    const miss = nearMiss(plan.select, unusedEntries(listing, selected), facts.whyExcluded);
    if (miss) rows.push(['✘ missing', `${listing.cite(miss.entry)} ${miss.why}`]);
    diff = miss?.diff;
  } else {
    summary = `expected ${describePlan(plan)} to satisfy ${show(verdict.brokenRule)}`;
    rows.push(['✘ it returned false for', listing.citeAll(selected) || 'no logs']);
  }
  const width = Math.max(...rows.map(([text]) => (text.length > 60 ? 0 : text.length)));
  const details = rows.map(([text, note]) => `  ${text.padEnd(width)}   ${note}`.trimEnd());
  return { summary, details, diff };
}

/** Where `anywhere()` found its text. */
function placesFound({ plan, listing }: FailureFacts, entries: readonly Entry[]): Row[] {
  const search = plan.select.find(({ on }) => on === 'record')?.wanted as Anywhere | undefined;
  return (search ? entries : []).map((entry) => [
    `  ${listing.cite(entry)} has it in`,
    clip(search?.pathIn(entry.record) ?? 'its line as written'),
  ]);
}

function unusedEntries(listing: Listing, used: readonly (Entry | undefined)[]): Entry[] {
  const taken = new Set(used);
  return listing.store.entries.filter((entry) => !taken.has(entry));
}

function explainSteps(
  { plan, verdict: { selected }, listing, whyExcluded }: FailureFacts,
  { kind, steps }: Sequence,
  pairing: Pairing,
): { summary: string; rows: Row[]; diff?: Diff } {
  const paired = pairing.map((index) => selected[index]);
  const taken = new Set(paired);
  const spare = selected.filter((entry) => !taken.has(entry));
  const pool = unusedEntries(listing, paired);
  const missed = [...pairing.keys()].filter((step) => pairing[step] === UNPAIRED);
  let summary = '';
  let diff: Diff | undefined;

  const missNote = (step: number): string => {
    const pattern = steps[step]!;
    const early = spare.findLast((entry) => holds(pattern, entry));
    summary ||= `step ${step + 1} ${early ? 'came out of order' : 'never came'}`;
    if (early) {
      const before = paired.findLastIndex((entry, at) => entry && at < step);
      return `${listing.cite(early)} matches, but came before step ${before + 1}`;
    }
    const miss = nearMiss([...plan.select, ...pattern], pool, whyExcluded);
    diff ??= miss?.diff;
    if (miss) return `${listing.cite(miss.entry)} ${miss.why}`;
    const rival = paired.find((entry) => entry && holds(pattern, entry));
    if (!rival) return 'nothing like it was logged';
    return `${listing.cite(rival)} matches, but step ${paired.indexOf(rival) + 1} has it`;
  };

  const shown = new Set(missed.slice(0, MAX_STEPS).flatMap((step) => [step - 1, step, step + 1]));
  const rows: Row[] = [];
  let skipped = 0;
  steps.forEach((pattern, step) => {
    const hidden = pairing[step] === NOT_TRIED || (steps.length > MAX_STEPS && !shown.has(step));
    if (hidden) return void skipped++;
    if (skipped) rows.push([`… ${plural(skipped, 'step')}`, '']);
    skipped = 0;
    const entry = paired[step];
    rows.push([
      `${entry ? '✔' : '✘'} ${label(pattern)}`,
      entry ? listing.cite(entry) : missNote(step),
    ]);
  });
  if (skipped) rows.push([`… ${plural(skipped, 'step')}`, '']);
  if (spare.length > 0 && (kind !== 'inOrder' || missed.length === 0)) {
    rows.push(['✘ left unpaired', listing.citeAll(spare)]);
  }
  if (kind === 'exactly') diff = listDiff(steps, paired, selected);
  return { summary, rows, diff };
}

/** The steps and the records, from just before they differ. A matched step shows as its record. */
function listDiff(
  steps: readonly Pattern[],
  paired: readonly (Entry | undefined)[],
  selected: readonly Entry[],
): Diff {
  const first = paired.findIndex((entry, step) => !entry || entry !== selected[step]);
  const from = Math.max(0, (first < 0 ? steps.length : first) - MAX_STEPS);
  const near = <T>(list: readonly T[]): T[] => list.slice(from, from + 2 * MAX_STEPS);
  const text = (entry: Entry): string => clip(entry.record.message);
  const wanted = (pattern: Pattern): string => {
    const [only, ...more] = pattern;
    const literal = typeof only?.wanted === 'string' && only.on === 'message' && !more.length;
    return literal ? clip(String(only.wanted)) : label(pattern);
  };
  return {
    actual: near(selected).map(text),
    expected: near(steps).map((step, at) => {
      const entry = paired[from + at];
      return entry ? text(entry) : wanted(step);
    }),
  };
}
