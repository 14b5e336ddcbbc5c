import type { Pattern } from '../matching/match.js';
import type { MaskOptions } from '../printing/mask.js';
import type { Level } from '../records/levels.js';
import type { Style } from '../report/format.js';

export interface Output extends Style {
  readonly level?: Level;
}

/** Options, checked and ready for use. */
export interface Settings extends Style {
  failOn?: Level;
  allow: readonly Pattern[];
  /** The baseline's folder, from the nearest package.json. */
  baseline?: string;
  show: string;
  live?: Output;
  file?: Output & { append(line: string): void };
  level?: Level;
  maxRecords: number;
  manualClear: boolean;
  late: 'mark' | 'blame' | 'off';
  mask?: MaskOptions;
}

export const BUILT_IN: Settings = {
  allow: [],
  show: 'failure',
  maxRecords: 1_000_000,
  manualClear: false,
  late: 'mark',
};

/** Later options override earlier ones. Masks add up, so that no option can uncover a secret. */
export function mergeSettings<Base extends Partial<Settings>>(
  earlier: Base,
  later: Partial<Settings> = {},
): Base {
  const settings = { ...earlier, ...later };
  if (!earlier.mask || !later.mask) return settings;
  const fromBoth = (list: keyof MaskOptions): (string | RegExp)[] => [
    ...new Set([earlier.mask, later.mask].flatMap((mask) => mask?.[list] ?? [])),
  ];
  return { ...settings, mask: { keys: fromBoth('keys'), values: fromBoth('values') } };
}
