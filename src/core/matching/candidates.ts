import { host } from '#host';
import { type Entry, isPlainText } from '../records/store.js';
import { type Fields, getOrCreate, isReference, outcomeOf, valueAt } from '../util/values.js';
import { hasEscape } from './colours.js';
import { isBranch } from './compare.js';
import type { Condition } from './conditions.js';
import type { Pattern } from './match.js';

// Trying every step of `inAnyOrder` on every record would take quadratic time. So a step is tried
// only on the records that have one of the plain values that it asks for.

/** Maps a value, as text, to the positions of the records that have it. */
type Index = Map<string, number[]>;

/** With fewer steps than this, trying them all is quicker than an index. */
const FEW_STEPS = 20;
const MAX_DEPTH = 4;

function indexBy(entries: readonly Entry[], textsOf: (entry: Entry) => string[]): Index {
  const index: Index = new Map();
  entries.forEach((entry, place) => {
    const texts = textsOf(entry).flatMap((text) => [text, host.stripColours(text)]);
    for (const text of new Set(texts)) getOrCreate(index, text, () => []).push(place);
  });
  return index;
}

/** A string matches any part of a plain-text line, so each part of a wanted length is looked up. */
function indexMessages(entries: readonly Entry[], wanted: ReadonlySet<string>): Index {
  const lengths = new Set([...wanted].map((text) => text.length));
  return indexBy(entries, (entry) => {
    const texts = [entry.record.message];
    const line = isPlainText(entry) ? String(entry.record.args[0]) : undefined;
    if (line === undefined) return texts;
    if (wanted.size < lengths.size * FEW_STEPS)
      return [...texts, ...[...wanted].filter((it) => line.includes(it))];
    for (const length of lengths) {
      for (let at = 0; at + length <= line.length; at++) {
        if (wanted.has(line.slice(at, at + length))) texts.push(line.slice(at, at + length));
      }
    }
    return texts;
  });
}

/** The strings, numbers and booleans in a pattern, each with the keys that lead to it. */
function leavesOf(pattern: unknown, path: string[]): [string[], string][] {
  if (['string', 'number', 'boolean'].includes(typeof pattern)) return [[path, String(pattern)]];
  if (!isBranch(pattern) || path.length > MAX_DEPTH) return [];
  return Object.keys(pattern).flatMap((key) => leavesOf(valueAt(pattern, key), [...path, key]));
}

function textAt({ record }: Entry, path: readonly string[]): string[] {
  const value = outcomeOf(() =>
    path.reduce((it: unknown, key) => (it as Fields | undefined)?.[key], record),
  );
  return isReference(value) ? [] : [String(value)];
}

/**
 * Returns a function that gives the positions of all records that a step could accept, and maybe
 * more.
 */
export function indexRecords(
  steps: readonly Pattern[],
  entries: readonly Entry[],
): (step: Pattern) => number[] {
  const all = [...entries.keys()];
  if (steps.length < FEW_STEPS) return () => all;
  const isText = ({ on, wanted }: Condition): boolean =>
    on === 'message' && typeof wanted === 'string' && !hasEscape(wanted);
  const messages = new Set(
    steps
      .flat()
      .filter(isText)
      .map(({ wanted }) => wanted as string),
  );
  const indexes = new Map([['message', indexMessages(entries, messages)]]);

  return (step) => {
    const leaves = step
      .filter((it) => isText(it) || it.on === 'fields' || it.on === 'args')
      .flatMap(({ on, wanted }) => leavesOf(wanted, [on]));
    const lists = leaves.map(([path, text]) => {
      const index = getOrCreate(indexes, path.join('\0'), () =>
        indexBy(entries, (it) => textAt(it, path)),
      );
      return index.get(text) ?? [];
    });
    return lists.reduce((shortest, list) => (list.length < shortest.length ? list : shortest), all);
  };
}
