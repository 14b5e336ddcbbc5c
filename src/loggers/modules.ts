import { LogUsageError } from '../errors.js';
import { show } from '../printing/print.js';
import { type Fields, hasMethods, isReference } from '../util/values.js';
import { debug } from './debug.js';
import { adapterFor } from './families.js';
import { prototypeOfClass } from './generic.js';
import { baseWith, cached } from './helpers.js';
import { log4jsModule } from './log4js/calls.js';
import { winstonModule } from './winston/calls.js';

/** A family's whole module, as opposed to one of its loggers. */
const MODULES = [winstonModule, log4jsModule, debug];

function defaultExportOf(namespace: unknown): object | undefined {
  // A module that Vitest has mocked throws if asked for an export that it lacks.
  const inner: unknown =
    isReference(namespace) && 'default' in namespace ? namespace.default : undefined;
  return isReference(inner) && inner !== namespace ? inner : undefined;
}

/** For `import * as winston`: the module itself, to which the namespace's functions lead. */
export function moduleBehind(namespace: unknown): object | undefined {
  const inner = defaultExportOf(namespace);
  return inner && MODULES.some((family) => family.recognises(inner)) ? inner : undefined;
}

const pinoPrototypeOf = cached((create: (options: object, stream: object) => object) =>
  baseWith(create({}, { write() {} }), 'setBindings'),
);

/** The object through which a spy sees every logger that a module makes. */
export function partWithEveryLogger(passed: unknown): object {
  // winston has a `default` of its own, which is no module.
  const isWinston = isReference(passed) && winstonModule.recognises(passed);
  const module = (isWinston ? passed : (defaultExportOf(passed) ?? passed)) as Fields;
  if (isReference(module)) {
    if (winstonModule.recognises(module)) return (module.Logger as typeof Object).prototype;
    if (typeof module === 'function' && hasMethods(module, 'createLogger'))
      return (module as typeof Object).prototype;
    if (typeof module === 'function' && hasMethods(module, 'destination', 'multistream'))
      return pinoPrototypeOf(module);
    if (hasMethods(module, 'getLogger', 'configureSync'))
      return (module.getLogger as () => object)();
    if (adapterFor(module).coversFamily?.(module)) return module;
    const prototype = prototypeOfClass(module);
    if (prototype) return prototype;
  }
  if (/^class\b/.test(typeof module === 'function' ? String(module) : '')) {
    throw new LogUsageError(
      `The class ${show(passed, 60)} has no level methods that its instances share. If they are ` +
        'arrow fields, call spyLogger() on each instance, and if they are static, on the class.',
    );
  }
  throw new LogUsageError(
    `spyEveryLogger() takes the module of a logger, such as pino, or a class of loggers, but got ` +
      `${show(passed, 60)}. For one logger and its children, use spyLogger().`,
  );
}
