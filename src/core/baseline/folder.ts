import { nodeFeatures } from '../node-features.js';
import { getOrCreate, outcomeOf } from '../util/values.js';
import { readListing, replaceListing } from './baseline-file.js';
import { pathReplacer } from './changing-parts.js';
import { type Listing, SHARED_FILE } from './file-format.js';
import type { BaselineFiles, Location } from './files.js';
import { accepts, keyOf, type Kind, type Project } from './kind.js';

/** One baseline's folder. It is read as a whole only when a test's own file cannot decide. */
export class BaselineFolder implements Project {
  readonly root: string;
  readonly path: string;
  readonly replacePaths: (text: string) => string;
  #allKinds?: Kind[];
  readonly #isListed = new Map<string, boolean>();

  constructor(
    private readonly files: BaselineFiles,
    { root, folder }: Location,
  ) {
    this.root = root;
    this.path = folder;
    this.replacePaths = pathReplacer(files.machineFoldersOf(root));
  }

  get exists(): boolean {
    return this.files.exists(this.path);
  }

  pathFor(testFile: string | undefined): string {
    return `${this.path}/${testFile === undefined ? SHARED_FILE : `${testFile}.json`}`;
  }

  /** Whether any of its files lists this kind. */
  lists(logged: Kind): boolean {
    this.#allKinds ??= this.files
      .list(this.path)
      .flatMap((name) => [...(this.#read(name)?.values() ?? [])].flat());
    const kinds = this.#allKinds;
    return getOrCreate(this.#isListed, keyOf(logged), () =>
      kinds.some((it) => accepts(it, logged)),
    );
  }

  /** Removes the files of test files that are gone. One worker of a run does it. */
  removeOrphans(): void {
    if (nodeFeatures.isFirstInRun?.(`orphans ${this.path}`) === false) return;
    for (const name of this.files.list(this.path)) {
      const testFile = `${this.root}/${name.slice(0, -'.json'.length)}`;
      // A JSON file that we cannot read may not be ours.
      if (name === SHARED_FILE || this.files.exists(testFile) || !this.#read(name)) continue;
      replaceListing(this.files, `${this.path}/${name}`, new Map());
    }
  }

  /** Undefined for a broken file, which the run of its own tests reports. */
  #read(name: string): Listing | undefined {
    const path = `${this.path}/${name}`;
    const listing = outcomeOf(() => readListing(this.files.read(path), path));
    return listing instanceof Map ? listing : undefined;
  }
}
