import { host } from '#host';
import { unrecorded } from '../records/activity.js';

const COLOURS: Record<string, number> = {
  TRACE: 90,
  DEBUG: 36,
  INFO: 32,
  WARN: 33,
  ERROR: 31,
  FATAL: 35,
};
const LEVEL = new RegExp(`^(.*?)\\b(${Object.keys(COLOURS).join('|')})\\b`, 'gm');

function hasColour(): boolean {
  const [NO_COLOR, FORCE_COLOR] = ['NO_COLOR', 'FORCE_COLOR'].map(host.variable);
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return !['0', 'false'].includes(FORCE_COLOR);
  return host.canPrintColour();
}

/** Prints past every spy and watch. */
export function print(text: string): void {
  const paint = (_: string, before: string, level: string): string =>
    `${before}\x1b[${COLOURS[level]}m${level}\x1b[39m`;
  unrecorded(() => host.print(hasColour() ? text.replace(LEVEL, paint) : text));
}
