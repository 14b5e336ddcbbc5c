import { types } from 'node:util';
import { distance } from 'fastest-levenshtein';
import { differ, type Difference, MISSING } from '../matching/compare.js';
import { asWritten, type Condition, isLevelCondition } from '../matching/conditions.js';
import type { Pattern } from '../matching/match.js';
import { Containing, describe, isMatcher } from '../matching/matchers.js';
import { clip, plural, show } from '../records/print.js';
import type { Entry } from '../records/store.js';

export interface Diff {
  actual: unknown;
  expected: unknown;
}

interface NearMiss {
  readonly entry: Entry;
  /** Follows the record's number: "has this message, but at debug". */
  readonly why: string;
  readonly diff?: Diff;
}

/** Why a check could not use a record, whatever it says: "from another logger". */
export type WhyExcluded = (entry: Entry) => string | undefined;

const UNRELATED = 4;
const COMPARED = 120;

/** The record that came closest to a pattern, among those that have something to do with it. */
export function nearMiss(
  pattern: Pattern,
  entries: readonly Entry[],
  whyExcluded: WhyExcluded,
): NearMiss | undefined {
  let best: Entry | undefined;
  let lowest = UNRELATED;
  for (const entry of entries) {
    let cost = whyExcluded(entry) ? 1 : 0;
    for (const condition of pattern) if (cost < lowest) cost += costOf(condition, entry);
    if (cost > 0 && cost < lowest) [best, lowest] = [entry, cost];
  }
  return best && explain(pattern, best, whyExcluded(best));
}

/** Undefined when only a predicate could tell: a report must not run one out of turn. */
function outcome(condition: Condition, entry: Entry): boolean | undefined {
  try {
    const unasked = condition.answers && !condition.answers.has(entry.record);
    return unasked ? undefined : condition.test(entry);
  } catch {
    return undefined;
  }
}

function costOf(condition: Condition, entry: Entry): number {
  const { on, wanted } = condition;
  const result = outcome(condition, entry);
  if (result !== false) return result ? 0 : 1.5;
  if (on === 'fields' || on === 'args') {
    const wrong = condition.answers ? [] : differences(condition, entry);
    return 1 + wrong.length / (wrong.length + 2);
  }
  if (on !== 'message') return on === 'record' ? UNRELATED : 1;
  const text = textOf(wanted);
  if (text === undefined) return condition.answers ? 1.4 : UNRELATED;
  const gap = gapBetween(text, entry.record.message);
  return gap > 0.5 ? UNRELATED : 1.1 + gap;
}

function textOf(wanted: unknown): string | undefined {
  if (wanted instanceof Containing) return wanted.text;
  if (types.isRegExp(wanted)) return wanted.source.replace(/\\[a-z]|[\\^$*+?()]/gi, '');
  return typeof wanted === 'string' ? wanted : undefined;
}

/** From 0, for the same words, to 1, for nothing in common. */
function gapBetween(wanted: string, actual: string): number {
  const a = wanted.slice(0, COMPARED).toLowerCase();
  const b = actual.slice(0, COMPARED).toLowerCase();
  const gap = distance(a, b) / Math.max(a.length, b.length, 1);
  return gap > 0.4 && wanted !== '' && actual.includes(wanted) ? 0.4 : gap;
}

function differences(condition: Condition, entry: Entry): Difference[] {
  const wanted = asWritten(condition.wanted, entry);
  const subset = condition.on === 'fields';
  const actual = subset ? entry.record.fields : entry.record.args;
  const patterns =
    subset && !isMatcher(wanted)
      ? Object.entries(wanted as object).map(([key, value]) => ({ [key]: value }))
      : [wanted];
  const whole = differ(wanted, actual, subset);
  const found = whole?.path ? patterns.map((it) => differ(it, actual, subset)) : [whole];
  return found.filter((it) => it !== undefined);
}

function explain(pattern: Pattern, entry: Entry, whyExcluded: string | undefined): NearMiss {
  const failed = pattern.filter((condition) => outcome(condition, entry) === false);
  const reasons = failed.map((condition) => reasonFor(condition, entry));
  const why = [...reasons.map(([text]) => text), whyExcluded].filter(Boolean).join(' and ');
  const diff = reasons.find(([, it]) => it)?.[1];
  const sameMessage = pattern.some((it) => it.on === 'message' && outcome(it, entry));
  const lead = sameMessage ? 'has this message, but' : 'is the nearest, but';
  return { entry, why: `${lead} ${why}`, diff };
}

function reasonFor(condition: Condition, entry: Entry): [string, Diff?] {
  const { on, wanted } = condition;
  const { level, name, message, error, args } = entry.record;
  if (isLevelCondition(condition)) return [level ? `at ${clip(level)}` : 'without a level'];
  if (on === 'name' || on === 'from') return [name ? `from ${show(name)}` : 'without a name'];
  if (on === 'phase') return [`during ${entry.record.phase}`];
  if (on === 'error') {
    const clone = error && show(error) === show(wanted) ? 'another instance of ' : '';
    return [error ? `with ${clone}${show(error)}` : 'without an error'];
  }
  if (on === 'message') {
    if (typeof wanted !== 'string') return [`says ${show(message)}`];
    const [actual, expected] = aroundDifference(message, wanted);
    return [`says '${actual}'`, { actual, expected }];
  }
  if (condition.answers) return [`with the ${on} ${show(entry.record[on as 'args'])}`];
  const wrong = differences(condition, entry).slice(0, 3);
  if (on === 'args' && !wrong[0]?.path) return [`with ${plural(args.length, 'argument')}`];
  const sides = wrong.map(({ path, wanted, actual }) => ({
    place: clip(on + path),
    actual: actual === MISSING ? 'missing' : show(actual),
    expected: wanted === MISSING ? 'missing' : describe(wanted),
  }));
  const side = (key: keyof Diff): string => sides.map((it) => `${it.place}: ${it[key]}`).join('\n');
  return [
    sides.map((it) => `${it.place} is ${it.actual}, not ${it.expected}`).join(' and '),
    { actual: side('actual'), expected: side('expected') },
  ];
}

/** Two texts, cut so that the place where they part is in view. */
function aroundDifference(a: string, b: string): [string, string] {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const cut = (text: string): string =>
    same > 150 ? `…${clip(text.slice(same - 40))}` : clip(text);
  return [cut(a), cut(b)];
}
