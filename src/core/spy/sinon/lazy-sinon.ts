import type { SinonSandbox } from 'sinon';
import { watchSinon } from '../mocks/mock-tools.js';

/** The part of Sinon, or of one of its sandboxes, that is used. */
export type StubMaker = Pick<SinonSandbox, 'stub' | 'spy'>;

/** `require` and `import` each load a Sinon, and a stub of one ignores the matchers of the other. */
export interface SinonLoader {
  load(): StubMaker;
  /** The same copy, but only if something has loaded it. */
  findLoaded(): StubMaker | undefined;
}

const waiting = new Set<LazySinon>();
let isWantedAtOnce = false;

/** Loading Sinon takes longer than hundreds of tests, and most of them never look at a stub. */
export class LazySinon {
  /** How many calls were made before Sinon was there to number them. */
  earlyCalls = 0;
  #sinon?: StubMaker;

  constructor(private readonly loader: SinonLoader) {
    waiting.add(this);
    // The file that loads us may load Sinon before that, or further down.
    if (!(isWantedAtOnce ? this.load() : this.ifLoaded())) void Promise.resolve().then(noticeSinon);
  }

  load(): StubMaker {
    return this.#sinon ?? this.#keep(this.loader.load());
  }

  ifLoaded(): StubMaker | undefined {
    return this.#sinon ?? this.#keep(this.loader.findLoaded());
  }

  #keep<Sinon extends StubMaker | undefined>(sinon: Sinon): Sinon {
    if (!sinon) return sinon;
    waiting.delete(this);
    watchSinon(sinon);
    this.#sinon = sinon;
    return sinon;
  }
}

/** Starts to watch the mocks of any copy of Sinon that the tests have loaded since the last time. */
export function noticeSinon(): void {
  for (const lazy of waiting) lazy.ifLoaded();
}

/** Loads Sinon now, so that a top-level `createSandbox()` is tracked. */
export function loadSinonAtOnce(): void {
  isWantedAtOnce = true;
  for (const lazy of waiting) lazy.load();
}
