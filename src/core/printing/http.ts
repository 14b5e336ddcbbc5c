import { host } from '#host';
import {
  type Fields,
  hasMethods,
  isError,
  isObject,
  isPlain,
  outcomeOf,
  valueAt,
} from '../util/values.js';
import { tagOf } from '../util/walk.js';

// A request, a response or a socket leads to most of a server, and to every header in raw form.

/** The parts that loggers write, as plain data. */
export interface HttpParts extends Fields {
  readonly kind: 'Request' | 'Response' | 'Socket';
}

const REQUEST_KEYS = [
  'id',
  'method',
  'url',
  'headers',
  'query',
  'params',
  'body',
  'cookies',
  'ip',
  'host',
  'hostname',
];

function httpKindOf(value: Fields): HttpParts['kind'] | undefined {
  const tag = tagOf(value);
  if (tag === 'Request' || tag === 'Response') return tag;
  // As pino-http binds it to each line of a request.
  if (['method', 'url', 'headers', 'remotePort'].every((key) => Object.hasOwn(value, key)))
    return 'Request';
  const isStream = '_readableState' in value;
  if (isStream && ('remoteAddress' in value || '_sockname' in value)) return 'Socket';
  if ('outputData' in value || ('setHeader' in value && 'stream' in value))
    return 'path' in value ? 'Request' : 'Response';
  if (isStream && 'httpVersion' in value)
    return valueAt(value, 'statusCode') ? 'Response' : 'Request';
  return undefined;
}

/** Undefined for any other value. It reads getters, but only those of Node and of its frameworks. */
export function httpPartsOf(value: unknown): HttpParts | undefined {
  if (!isObject(value) || host.types.isProxy(value)) return undefined;
  // Fastify keeps Node's own object as `raw`.
  const raw = isPlain(value as unknown) ? undefined : valueAt(value, 'raw');
  const kind =
    httpKindOf(value) ?? (isObject(raw) && !host.types.isProxy(raw) ? httpKindOf(raw) : undefined);
  if (!kind) return undefined;
  const read = (key: string): unknown => {
    const part = outcomeOf(() => value[key]);
    return isError(part) ? undefined : part;
  };
  if (kind === 'Socket') return { kind, remoteAddress: read('remoteAddress') };
  const headers = hasMethods(value, 'getHeaders')
    ? (value.getHeaders as () => object)()
    : read('headers');
  if (kind === 'Response') {
    return {
      kind,
      statusCode: read('statusCode') ?? read('status'),
      headers,
      req: httpPartsOf(read('request') ?? read('req')),
    };
  }
  return {
    ...Object.fromEntries(REQUEST_KEYS.map((key) => [key, read(key)])),
    kind,
    url: read('url') ?? read('path'),
    headers,
  };
}

/** A summary such as "[Request GET /orders]". `hide` is given each part that a mask could cover. */
export function summaryOfHttp(
  parts: HttpParts,
  hide: (key: string, value: unknown) => string,
): string {
  const wordsOf = (it: Fields | undefined): string[] =>
    ['statusCode', 'method', 'url'].flatMap((key) => (it?.[key] ? hide(key, it[key]) : []));
  const request = wordsOf(parts.req as Fields | undefined);
  return `[${[parts.kind, ...wordsOf(parts), ...(request.length > 0 ? ['to', ...request] : [])].join(' ')}]`;
}
