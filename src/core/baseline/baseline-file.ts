import { host } from '#host';
import { print } from '../report/terminal.js';
import { getOrCreate } from '../util/values.js';
import { type Listing, OUTSIDE, parseListing, printListing, type Title } from './file-format.js';
import type { BaselineFiles } from './files.js';
import { keyOf, type Kind } from './kind.js';
import { Places } from './places.js';
import { describeChange, type Outcome, updated, type UpdateMode, updateMode } from './update.js';

/** What the workers that update one file share, so that each writes what all of them have seen. */
interface SharedUpdate {
  /** The file's text before the run. */
  readonly original?: string;
  /** Its text as a worker last left it. If it has another, someone else has changed it since. */
  readonly written?: string;
  /** By project and title. */
  readonly outcomes: Record<string, Outcome>;
}

/** What the runner knows of a test file's tests. */
export interface Coverage {
  /** Whether the runner shows that no test has this stored title any more. */
  readonly isGone: (title: string) => boolean;
  /** True if all the code that could log outside its tests has run. */
  readonly isOutsideComplete: boolean;
}

export const readListing = (text: string | undefined, path: string): Listing =>
  text === undefined ? new Map() : parseListing(text, host.shortPath(path));

/** Writes a file only if what it lists has changed, and says how. */
export function replaceListing(files: BaselineFiles, path: string, after: Listing): void {
  const before = readListing(files.read(path), path);
  const text = printListing(after);
  if (text === printListing(before)) return;
  files.write(path, text);
  print(describeChange(host.shortPath(path), before, after));
}

function combined(a: Outcome | undefined, b: Outcome): Outcome {
  if (!a) return b;
  return {
    ...b,
    kinds: [...a.kinds, ...b.kinds],
    isComplete: a.isComplete && b.isComplete,
  };
}

/** One file of a baseline, and what the tests that it lists have logged in this run. */
export class BaselineFile {
  readonly places: Places;
  readonly #listing: Listing;
  /** By title, and then by kind and source file. */
  readonly #logged = new Map<Title, Map<string, Kind>>();
  readonly #passed = new Set<Title>();

  /**
   * Throws if the file cannot be read. `project` is given where other workers may run the same tests,
   * and tells this worker's results from theirs.
   */
  constructor(
    private readonly files: BaselineFiles,
    readonly path: string,
    private readonly project?: string,
  ) {
    const isShared = project !== undefined;
    const text =
      isShared && updateMode() ? this.#changeShared((it) => it).original : files.read(path);
    this.#listing = readListing(text, path);
    this.places = new Places(
      this.#listing,
      isShared ? { files, key: `places ${path}` } : undefined,
    );
  }

  noteLogged(title: Title, kind: Kind): void {
    getOrCreate(this.#logged, title, () => new Map()).set(`${keyOf(kind)} ${kind.from}`, kind);
  }

  notePassed(title: Title): void {
    this.#passed.add(title);
  }

  /** The entries of a test that failed stay as they are, unless a later attempt passes. */
  noteFailed(title: Title): void {
    this.#passed.delete(title);
    this.#logged.delete(title);
    this.places.release(title);
  }

  hasPassed(title: Title): boolean {
    return this.#passed.has(title);
  }

  save(mode: UpdateMode, { isGone, isOutsideComplete }: Coverage): void {
    const ran = new Set([...this.#passed, ...this.#logged.keys(), OUTSIDE]);
    const outcomes = [...ran].map((title) => ({
      title,
      project: this.project || undefined,
      kinds: [...(this.#logged.get(title)?.values() ?? [])],
      isComplete: title === OUTSIDE ? isOutsideComplete : this.#passed.has(title),
    }));
    const write = (listing: Listing, all: readonly Outcome[]): void => {
      replaceListing(this.files, this.path, updated(listing, all, mode, isGone));
    };
    if (this.project === undefined) return write(this.#listing, outcomes);

    this.#changeShared((shared) => {
      for (const outcome of outcomes) {
        const key = JSON.stringify([this.project, outcome.title]);
        shared.outcomes[key] = outcome.isComplete
          ? outcome
          : combined(shared.outcomes[key], outcome);
      }
      write(readListing(shared.original, this.path), Object.values(shared.outcomes));
      return { ...shared, written: this.files.read(this.path) };
    });
  }

  #changeShared(change: (shared: SharedUpdate) => SharedUpdate): SharedUpdate {
    return this.files.shareInRun<SharedUpdate>(`${updateMode()} ${this.path}`, (shared) => {
      const text = this.files.read(this.path);
      const isCurrent = shared !== undefined && shared.written === text;
      return change(isCurrent ? shared : { original: text, written: text, outcomes: {} });
    });
  }
}
