import type { SinonSandbox } from 'sinon';
import { watchSinon } from '../mocks/mock-tools.js';

/** The part of Sinon, or of one of its sandboxes, that is used. */
export type StubMaker = Pick<SinonSandbox, 'stub' | 'spy'>;

/** How one entry point gets the copy of Sinon that its user gets. */
export interface SinonLoader {
  /** Undefined while an import of it is under way. */
  load(): StubMaker | undefined;
  /** The same copy, but only if something has loaded it. */
  findLoaded(): StubMaker | undefined;
  /** Any copy, for a stub that is read before that import is done. */
  loadAny(): StubMaker;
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

  get(): StubMaker {
    return this.load() ?? this.loader.loadAny();
  }

  load(): StubMaker | undefined {
    return this.#sinon ?? this.#keep(this.loader.load());
  }

  ifLoaded(): StubMaker | undefined {
    return this.#sinon ?? this.#keep(this.loader.findLoaded());
  }

  #keep(sinon: StubMaker | undefined): StubMaker | undefined {
    if (!sinon) return undefined;
    waiting.delete(this);
    watchSinon(sinon);
    return (this.#sinon = sinon);
  }
}

/** Starts to watch the mocks of any copy of Sinon that the tests have loaded since the last time. */
export function noticeSinon(): void {
  for (const lazy of waiting) lazy.ifLoaded();
}

/** Then even the sandboxes that files make as they load are watched. */
export function loadSinonAtOnce(): void {
  isWantedAtOnce = true;
  for (const lazy of waiting) lazy.load();
}
