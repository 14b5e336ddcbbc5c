import { host } from '#host';
import { LogUsageError } from '../errors.js';
import { clip, show } from '../printing/print.js';
import { getOrCreate } from '../util/values.js';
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
  /** The name of the runner's project that ran it, if that has one. */
  readonly project?: string;
  readonly kinds: readonly Kind[];
  /** True if it ran to its end and passed, so that it is known to log nothing else. */
  readonly isComplete: boolean;
}

const hasLogged = ({ kinds }: Outcome, listed: Kind): boolean =>
  kinds.some((kind) => accepts(listed, kind));

/** A listed kind keeps its source file while that still logs it, so that the file seldom changes. */
function withSource(listed: Kind, outcomes: readonly Outcome[]): Kind {
  const logged = outcomes.flatMap(({ kinds }) => kinds).filter((it) => accepts(listed, it));
  const sources = logged.flatMap(({ from }) => from ?? []);
  if (sources.length === 0 || sources.includes(listed.from ?? '')) return listed;
  return { ...listed, from: sources.sort(compareText)[0] };
}

/** With the projects that have logged it, and without those that are now known not to. */
function withProjects(listed: Kind, outcomes: readonly Outcome[], mode: UpdateMode): Kind {
  const projects = new Set(listed.projects);
  for (const outcome of outcomes) {
    if (outcome.project === undefined) continue;
    if (hasLogged(outcome, listed)) projects.add(outcome.project);
    else if (outcome.isComplete && mode !== 'add') projects.delete(outcome.project);
  }
  return { ...listed, projects: projects.size > 0 ? [...projects].sort(compareText) : undefined };
}

/** Whether these outcomes of a test show that it logs a listed kind no more, in any project. */
function hasStopped(listed: Kind, outcomes: readonly Outcome[]): boolean {
  if (outcomes.some((it) => hasLogged(it, listed))) return false;
  const ranToItsEnd = (project: string): boolean =>
    outcomes.some((it) => it.isComplete && (it.project ?? project) === project);
  const { projects = [] } = listed;
  return projects.length > 0 ? projects.every(ranToItsEnd) : outcomes.every((it) => it.isComplete);
}

/**
 * The listing after an update. A test has one outcome for each project that ran it. `isGone` says
 * whether the runner shows that a test no longer exists.
 */
export function updated(
  listing: Listing,
  outcomes: readonly Outcome[],
  mode: UpdateMode,
  isGone: (title: string) => boolean,
): Listing {
  const outcomesOf = new Map<Title, Outcome[]>();
  for (const it of outcomes) getOrCreate(outcomesOf, it.title, () => []).push(it);
  const mayDrop = (title: Title, listed: Kind): boolean => {
    const own = outcomesOf.get(title);
    return own ? hasStopped(listed, own) : title !== OUTSIDE && isGone(title);
  };

  const result = new Map<Title, Kind[]>();
  const dropped: Kind[] = [];
  for (const [title, kinds] of listing) {
    const gone = mode === 'add' ? [] : kinds.filter((kind) => mayDrop(title, kind));
    dropped.push(...gone);
    const kept = kinds.filter((it) => !gone.includes(it));
    const own = outcomesOf.get(title) ?? [];
    result.set(title, mode === 'add' ? kept : kept.map((it) => withSource(it, own)));
  }

  const listed = [...listing.values()].flat();
  const widened = listed.filter(isWidened);
  /** Pruning lists a kind under its new test only in the place of an old one, or if it came from another file. */
  const hasMoved = (kind: Kind): boolean => {
    const index = dropped.findIndex((it) => accepts(it, kind));
    if (index >= 0) dropped.splice(index, 1);
    return index >= 0 || !listed.some((it) => accepts(it, kind));
  };
  for (const [title, own] of outcomesOf) {
    const kinds = result.get(title) ?? [];
    for (const kind of own.flatMap((it) => it.kinds)) {
      if (kinds.some((it) => accepts(it, kind)) || (mode === 'prune' && !hasMoved(kind))) continue;
      const added = widened.find((it) => accepts(it, kind)) ?? kind;
      kinds.push(withSource({ ...added, from: undefined, projects: undefined }, own));
    }
    result.set(
      title,
      kinds.map((it) => withProjects(it, own, mode)),
    );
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
  const counts = `${added.length} added, ${removed.length} removed`;
  return [`expect-logs: updated ${clip(path)}: ${counts}`, ...shown].join('\n');
}
