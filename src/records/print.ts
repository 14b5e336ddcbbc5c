import { inspect, types } from 'node:util';

// eslint-disable-next-line no-control-regex -- these are what must not reach a terminal
const CONTROLS = /[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const NAMED: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Keeps logged text from starting a line, moving the cursor or reversing what follows. */
export function escape(text: string): string {
  return text.replace(CONTROLS, (char) => {
    const hex = char.charCodeAt(0).toString(16);
    return NAMED[char] ?? (hex.length > 2 ? `\\u${hex}` : `\\x${hex.padStart(2, '0')}`);
  });
}

/** Safe to print, and short. */
export function clip(text: string, width = 200): string {
  if (text.length <= width) return escape(text);
  return `${escape(text.slice(0, width))}… (${text.length - width} more characters)`;
}

/** Any value on one line. Never throws. */
export function show(value: unknown, width = 200): string {
  try {
    if (typeof value === 'string') return `'${clip(value, width)}'`;
    if (typeof value === 'function') return clip(value.name || String(value), width);
    if (types.isNativeError(value)) return clip(`${value.name}: ${value.message}`, width);
    const limits = { depth: 4, maxArrayLength: width / 10, maxStringLength: width };
    return clip(inspect(value, { ...limits, breakLength: Infinity, compact: true }), width);
  } catch {
    return '[unprintable]';
  }
}

/** A message that need not be a string. */
export function textOf(value: unknown): string {
  if (typeof value === 'string') return value;
  return value === undefined ? '' : show(value, 10_000);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
