import { host } from '#host';
import { LogUsageError } from '../errors.js';
import { clip, plural, show } from '../printing/print.js';
import { compareText, type Listing, OUTSIDE, type Title } from './file-format.js';
import { accepts, describeKind, isWidened, keyOf, type Kind } from './kind.js';

export type UpdateMode = 'all' | 'add' | 'prune';

/** What `EXPECT_LOGS_UPDATE` asks for, if anything. */
export function updateMode(): UpdateMode | undefined {
  // cmd.exe keeps the space of `set EXPECT_LOGS_UPDATE=all && npm test`.
  const text = host.variable('EXPECT_LOGS_UPDATE')?.trim() ?? '';
  if (text === 'all' || text === 'add' || text === 'prune') return text;
  if (text === '1') return 'all';
  if (['', '0', 'off'].includes(text)) return undefined;
  throw new LogUsageError(`EXPECT_LOGS_UPDATE must be all, add or prune, not ${show(text)}.`);
}

/** What one test logged in this run, apart from what failed it. */
export interface Outcome {
  readonly title: Title;
  readonly kinds: readonly Kind[];
  /** True if it ran to its end and passed, so that it is known to log nothing else. */
  readonly isComplete: boolean;
}

/** A listed kind keeps its source file while that still logs it, so that the file seldom changes. */
function withSource(listed: Kind, logged: readonly Kind[]): Kind {
  const sources = logged.filter((it) => accepts(listed, it)).flatMap(({ from }) => from ?? []);
  if (sources.length === 0 || sources.includes(listed.from ?? '')) return listed;
  return { ...listed, from: sources.sort(compareText)[0] };
}

/**
 * The listing after an update. `isGone` says whether the runner shows that a test no longer exists.
 */
export function updated(
  listing: Listing,
  outcomes: readonly Outcome[],
  mode: UpdateMode,
  isGone: (title: string) => boolean,
): Listing {
  const outcomeOf = new Map(outcomes.map((it) => [it.title, it]));
  const mayDrop = (title: Title, listed: Kind): boolean => {
    const outcome = outcomeOf.get(title);
    if (!outcome) return title !== OUTSIDE && isGone(title);
    return outcome.isComplete && !outcome.kinds.some((kind) => accepts(listed, kind));
  };

  const result = new Map<Title, Kind[]>();
  const dropped: Kind[] = [];
  for (const [title, kinds] of listing) {
    const logged = mode === 'add' ? [] : (outcomeOf.get(title)?.kinds ?? []);
    const gone = mode === 'add' ? [] : kinds.filter((kind) => mayDrop(title, kind));
    dropped.push(...gone);
    result.set(
      title,
      kinds.filter((it) => !gone.includes(it)).map((it) => withSource(it, logged)),
    );
  }

  const listed = [...listing.values()].flat();
  const widened = listed.filter(isWidened);
  /** Pruning lists a kind under its new test only in the place of an old one, or if it came from another file. */
  const hasMoved = (kind: Kind): boolean => {
    const index = dropped.findIndex((it) => accepts(it, kind));
    if (index >= 0) dropped.splice(index, 1);
    return index >= 0 || !listed.some((it) => accepts(it, kind));
  };
  for (const { title, kinds } of outcomes) {
    const own = result.get(title) ?? [];
    for (const kind of kinds) {
      if (own.some((it) => accepts(it, kind)) || (mode === 'prune' && !hasMoved(kind))) continue;
      const { from } = withSource({ ...kind, from: undefined }, kinds);
      own.push({ ...(widened.find((it) => accepts(it, kind)) ?? kind), from });
    }
    result.set(title, own);
  }
  return new Map([...result].filter(([, kinds]) => kinds.length > 0));
}

const MAX_CHANGES_SHOWN = 10;

function entriesOf(listing: Listing): Map<string, string> {
  const entries = [...listing].flatMap(([title, kinds]) =>
    kinds.map((kind): [string, string] => [
      JSON.stringify([title, keyOf(kind)]),
      `${clip(title ?? '(outside any test)', 80)}: ${clip(describeKind(kind), 100)}`,
    ]),
  );
  return new Map(entries);
}

/** What an update has added to one file and removed from it. */
export function describeChange(path: string, before: Listing, after: Listing): string {
  const [earlier, later] = [entriesOf(before), entriesOf(after)];
  const added = [...later].filter(([key]) => !earlier.has(key)).map(([, text]) => `  + ${text}`);
  const removed = [...earlier].filter(([key]) => !later.has(key)).map(([, text]) => `  - ${text}`);
  const shown = [added, removed].flatMap((lines) => [
    ...lines.slice(0, MAX_CHANGES_SHOWN),
    ...(lines.length > MAX_CHANGES_SHOWN
      ? [`    and ${lines.length - MAX_CHANGES_SHOWN} more`]
      : []),
  ]);
  const counts = `added ${plural(added.length, 'kind')}, removed ${removed.length}`;
  return [`expect-logs: updated ${clip(path)}: ${counts}`, ...shown].join('\n');
}
