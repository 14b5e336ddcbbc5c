import { baselines } from '../core/baseline/baseline.js';
import { type TestId, uniqueTitles } from '../core/records/test-id.js';

/** The tests of one file, in the order of their declaration, under the titles that a baseline uses. */
export class DeclaredTests<Test extends object> {
  readonly #ids = new WeakMap<Test, TestId>();
  readonly #titles: string[] = [];
  readonly #makeUnique = uniqueTitles();

  constructor(readonly file: string | undefined) {
    baselines.startFile(file);
  }

  /** A test that is not yet known is declared by this. */
  idOf(test: Test, title: string): TestId {
    const known = this.#ids.get(test);
    if (known) return known;
    const id = { file: this.file, title: this.#makeUnique(title) };
    this.#ids.set(test, id);
    this.#titles.push(id.title);
    return id;
  }

  /** Says that the file has no other tests, except perhaps under the title prefixes in `unopened`. */
  markComplete(unopened?: readonly string[]): void {
    if (this.file !== undefined)
      baselines.declareTests(this.file, { titles: this.#titles, unopened });
  }
}
