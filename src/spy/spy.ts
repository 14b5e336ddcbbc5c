import type { LogUsageError } from '../errors.js';
import type { LoggerAdapter, MethodLevel } from '../loggers/adapter.js';
import { adapterFor } from '../loggers/families.js';
import { isNamed, type Level } from '../records/levels.js';
import { clip } from '../records/print.js';
import type { Fields } from '../records/values.js';
import { ManagedSource } from '../sandbox/managed-source.js';
import { outside } from '../sandbox/sandbox.js';
import { forget } from './family-tree.js';
import { type MethodTable, tableOf } from './method-levels.js';
import { LazyStub, type StubMaker } from './stub.js';

export interface SpyOptions {
  /** False keeps every call from the real logger. */
  passthrough?: boolean;
  /** The name of its records. */
  name?: string;
  /** More methods that log, with their levels: `{ notice: 'info' }`. */
  levels?: Readonly<Record<string, MethodLevel>>;
  /** For a family of loggers that is not built in. */
  adapter?: LoggerAdapter<never>;
  /** The Sinon sandbox whose call order the stubs share. Sinon's own by default. */
  sandbox?: StubMaker;
  /** False records without Sinon's cost and history. */
  stubs?: boolean;
  /** Whether records say where they were logged. Follows `stubs` by default. */
  callSite?: boolean;
}

interface SpySettings extends SpyOptions {
  /** The Sinon that the caller imports. */
  sinon?: StubMaker;
}

/** A spy's patches on its logger. */
export interface Hooks {
  /** Puts them on, or back on if they were replaced. */
  install(): void;
  remove(): void;
  /** Runs `fn` with the level methods as they would be with no spy. */
  lifted<T>(fn: () => T): T;
  /** Why calls may have gone unseen. */
  fault(): LogUsageError | undefined;
}

/** One spied logger: one that was given to `spyLogger`, or a child of one. */
export class Spy extends ManagedSource<SpySettings> {
  declare parent?: Spy;
  adapter: LoggerAdapter;
  settings: SpySettings = {};
  table!: MethodTable;
  /** From `child(bindings)`, for an adapter that cannot read them back. */
  bindings?: Fields;
  /** On a root: the spy whose real method is running. */
  calling?: Spy;
  readonly hooks: Hooks;
  readonly #stubs = new Map<string, LazyStub>();
  /** Weakly, since a server makes one for each request. */
  #children: WeakRef<Spy>[] = [];
  #pruneAt = 64;
  #openings: { rank: number; name: string | undefined }[] = [];
  #shut?: () => void;

  constructor(
    readonly logger: object,
    hooksFor: (spy: Spy) => Hooks,
  ) {
    super();
    this.adapter = adapterFor(logger);
    this.hooks = hooksFor(this);
  }

  get label(): string {
    return this.name ? `the logger '${clip(this.name)}'` : 'the logger';
  }

  get hintWhenEmpty(): string {
    return 'The code may use another instance, or a method that it captured before the spy.';
  }

  /** The `name` option also renames the children that have no name of their own. */
  get name(): string {
    const { settings, parent } = this;
    if (settings.name !== undefined && settings !== parent?.settings) return settings.name;
    const own = this.adapter.name?.(this.logger);
    const inherits = parent && (!own || own === parent.adapter.name?.(parent.logger));
    return inherits ? parent.name : (own ?? '');
  }

  get held(): boolean {
    return this.registrations.length > 0;
  }

  get sinon(): StubMaker {
    return this.settings.sandbox ?? this.settings.sinon!;
  }

  get inTest(): boolean {
    return outside.children.size > 0;
  }

  get children(): Spy[] {
    return this.#children.flatMap((ref) => {
      const child = ref.deref();
      return child?.isOpen && child.parent === this ? [child] : [];
    });
  }

  /** Itself and all below it, parents first. */
  get tree(): Spy[] {
    const tree: Spy[] = [this];
    for (const spy of tree) for (const child of spy.children) tree.push(child);
    return tree;
  }

  link(child: Spy): void {
    if (this.#children.length >= this.#pruneAt) {
      this.#children = this.children.map((kept) => new WeakRef(kept));
      this.#pruneAt = 64 + this.#children.length * 2;
    }
    if (child.parent !== this || !this.children.includes(child)) {
      this.#children.push(new WeakRef(child));
    }
    child.parent = this;
  }

  stubOf(method: string): LazyStub {
    if (!this.#stubs.has(method)) this.#stubs.set(method, new LazyStub(method, this));
    return this.#stubs.get(method)!;
  }

  /** Takes the options of its parent and its holds, and hooks the logger to suit them. */
  configure(): void {
    const inherited = this.parent?.isOpen ? this.parent.settings : {};
    const own = this.registrations.map((hold) => hold.options);
    this.settings = own.length
      ? Object.assign({}, inherited, { name: undefined }, ...own)
      : inherited;
    this.adapter = (this.settings.adapter as LoggerAdapter | undefined) ?? adapterFor(this.logger);
    this.#readLevels();
    this.hooks.install();
    this.reopen();
    for (const child of this.children) child.configure();
  }

  /** A logger can gain levels while it is spied, so a miss asks again. */
  levelOf(method: string): Level | undefined {
    if (!this.table.byMethod.has(method)) this.#readLevels();
    return this.table.byMethod.get(method);
  }

  override findLevel(key: string): Level | undefined {
    if (!this.levels.has(key)) this.#readLevels();
    return this.levels.get(key);
  }

  #readLevels(): void {
    const first = !this.table;
    this.table = tableOf(this.adapter.levels(this.logger), this.settings.levels);
    if (first) this.levels = this.table.levels;
    this.#learn(this.table.levels);
  }

  #learn(levels: MethodTable['levels']): void {
    if (levels !== this.levels && [...levels.keys()].some((key) => !this.levels.has(key))) {
      this.levels = new Map([...levels, ...this.levels]);
    }
    if (this.parent) this.parent.#learn(levels);
  }

  override lowerThreshold(rank: number, name?: string): () => void {
    const opening = { rank, name };
    const change = (openings: (typeof opening)[]): void => {
      this.#openings = openings;
      this.whileShut(this.tree, () => {});
    };
    change([...this.#openings, opening]);
    return () => change(this.#openings.filter((other) => other !== opening));
  }

  /** Runs `fn` with the thresholds that these spies would have without `setLevel`. */
  whileShut<T>(spies: readonly Spy[], fn: () => T): T {
    for (const spy of spies.toReversed()) spy.#shutAgain();
    try {
      return fn();
    } finally {
      for (const spy of spies) spy.reopen();
    }
  }

  #lowestOpening(name: () => string): number {
    const ranks = this.#openings
      .filter((it) => it.name === undefined || isNamed(name(), it.name))
      .map((it) => it.rank);
    return Math.min(...ranks, this.parent ? this.parent.#lowestOpening(name) : Infinity);
  }

  reopen(): void {
    if (this.#shut || !this.isOpen || !this.adapter.open) return;
    const rank = this.#lowestOpening(() => this.name);
    const [lowest] = [...this.table.byMethod]
      .filter(([, level]) => level.rank >= rank)
      .filter(([method]) => !this.settings.levels?.[method])
      .sort(([, a], [, b]) => a.rank - b.rank);
    if (lowest) this.#shut = this.hooks.lifted(() => this.adapter.open!(this.logger, lowest[0]));
  }

  #shutAgain(): void {
    const shut = this.#shut;
    this.#shut = undefined;
    if (shut) this.hooks.lifted(shut);
  }

  override assertComplete(): void {
    for (const spy of this.tree) {
      const fault = spy.error ?? spy.hooks.fault();
      if (fault) throw fault;
    }
  }

  override reset(): void {
    if (this.hooks.fault()) this.hooks.install();
    for (const spy of this.tree) {
      spy.error = undefined;
      for (const stub of spy.#stubs.values()) stub.reset();
    }
  }

  protected override afterRelease(): void {
    if (this.held || this.parent?.isOpen) return this.configure();
    const { tree } = this;
    this.close();
    forget(tree);
  }

  close(): void {
    this.#openings = [];
    this.isOpen = false;
    for (const child of this.children.reverse()) {
      if (child.held) child.whileShut(child.tree, () => child.configure());
      else child.close();
      this.error ??= child.error;
    }
    this.#shutAgain();
    this.hooks.remove();
  }
}
