import type { Entry } from '../records/store.js';
import { getOrCreate } from '../util/values.js';
import { indexRecords } from './candidates.js';
import { holds, type Pattern } from './match.js';

/** For each step, the index of its record, or else `UNPAIRED` or `NOT_TRIED`. */
export type Pairing = number[];
export const UNPAIRED = -1;
export const NOT_TRIED = -2;

// Each miss scans the rest of the log, and a report has no room for more of them.
const MAX_MISSES = 10;

/** Gives each step the earliest record after the last. A miss is skipped, to show what follows. */
export function pairInOrder(steps: readonly Pattern[], entries: readonly Entry[]): Pairing {
  let next = 0;
  let misses = 0;
  return steps.map((step) => {
    if (misses === MAX_MISSES) return NOT_TRIED;
    for (let index = next; index < entries.length; index++) {
      if (!holds(step, entries[index]!)) continue;
      next = index + 1;
      return index;
    }
    misses++;
    return UNPAIRED;
  });
}

/** The records that a step accepts. Steps with the same string share one, to keep it linear. */
interface Choices {
  readonly indexes: number[];
  /** Every record before this one is taken. */
  free: number;
  /** Every record before this one has been tried in this round. */
  tried: number;
}

function choicesOf(steps: readonly Pattern[], entries: readonly Entry[]): Choices[] {
  const candidatesFor = indexRecords(steps, entries);
  const shared = new Map<unknown, Choices>();
  return steps.map((step) => {
    const text = step.find((it) => it.on === 'message' && typeof it.wanted === 'string');
    const key = text && step.length === 1 ? text.wanted : step;
    return getOrCreate(shared, key, () => {
      const indexes = candidatesFor(step).filter((index) => holds(step, entries[index]!));
      return { indexes, free: 0, tried: 0 };
    });
  });
}

/** A maximum bipartite matching: rounds of depth-first augmenting, with no recursion. */
export function pairInAnyOrder(steps: readonly Pattern[], entries: readonly Entry[]): Pairing {
  const choices = choicesOf(steps, entries);
  const pairing: Pairing = steps.map(() => UNPAIRED);
  const owner = new Int32Array(entries.length).fill(UNPAIRED);
  const visited = new Uint8Array(entries.length);

  const augment = (start: number): boolean => {
    const path = [start];
    while (path.length > 0) {
      const at = choices[path.at(-1)!]!;
      const { indexes } = at;
      while (at.free < indexes.length && owner[indexes[at.free]!] !== UNPAIRED) at.free++;
      if (at.free < indexes.length) {
        // Each step on the path hands its record to the step before it.
        let index = indexes[at.free]!;
        for (const step of path.reverse()) {
          owner[index] = step;
          [pairing[step], index] = [index, pairing[step]!];
        }
        return true;
      }
      while (at.tried < indexes.length && visited[indexes[at.tried]!]) at.tried++;
      if (at.tried === indexes.length) {
        path.pop();
      } else {
        visited[indexes[at.tried]!] = 1;
        path.push(owner[indexes[at.tried]!]!);
      }
    }
    return false;
  };

  for (let grew = true; grew;) {
    grew = false;
    visited.fill(0);
    for (const at of choices) at.tried = 0;
    for (const step of steps.keys()) if (pairing[step] === UNPAIRED && augment(step)) grew = true;
  }
  return pairing;
}
