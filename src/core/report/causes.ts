import { show } from '../printing/print.js';
import { isError, valueAt } from '../util/values.js';

const MAX_RELATED = 10;

interface Related {
  /** 0 for a cause of the error itself. A member's own causes and members are one deeper. */
  readonly depth: number;
  readonly text: string;
}

/** An error's chain of causes and an `AggregateError`'s members, the first few, each once. */
export function relatedErrors(root: Error, width = 200): Related[] {
  const found: Related[] = [];
  const seen = new Set<unknown>([root]);

  function add(label: string, value: unknown, depth: number, depthOfItsOwn: number): void {
    if (found.length > MAX_RELATED) return;
    const isRepeated = isError(value) && seen.has(value);
    const text = `${label} ${show(value, width)}${isRepeated ? ' (as above)' : ''}`;
    found.push({ depth, text: found.length === MAX_RELATED ? '… and more' : text });
    seen.add(value);
    if (isError(value) && !isRepeated) visit(value, depthOfItsOwn);
  }

  function visit(error: Error, depth: number): void {
    const members = valueAt(error, 'errors');
    for (const member of Array.isArray(members) ? members.slice(0, MAX_RELATED + 1) : [])
      add('includes', member, depth, depth + 1);
    const cause = valueAt(error, 'cause');
    if (cause !== undefined) add('caused by', cause, depth, depth);
  }

  visit(root, 0);
  return found;
}

/** An error with its causes and members, on one line. */
export function errorWithCauses(error: Error, width = 200): string {
  return [show(error, width), ...relatedErrors(error, width).map(({ text }) => text)].join(', ');
}
