import { LogUsageError } from '../errors.js';
import { show } from '../printing/print.js';

/** Names that users know from Chai, Sinon, Jest or a logger, and what to write instead of each. */
const SUGGESTIONS: [RegExp, string][] = [
  [/^(not|notCalled|no|none)$/, 'End the chain with never(), or use expectNoLogs().'],
  [
    /^(calledWith|toHaveBeenCalledWith|calledOnceWith)/,
    'Use withArgs() for the arguments, or with() for the message.',
  ],
  [/^(called|callCount|toHaveBeenCalled|thrice|count)/, 'Count with once(), times() or atLeast().'],
  [/^log$/, 'Use .info: console.log is recorded at that level.'],
  [/^warning$/, 'Use .warn.'],
  [
    /^(verbose|silly|http|notice|critical|success|mark)$/,
    "Name a logger's own level with level('…').",
  ],
  [/^(contain|include)/, "Use with(containing('…'))."],
  [/^(match|message|withMessage)/, 'Use with(), which takes a string or a regex.'],
];

export function unknownStep(name: string, known: readonly string[]): LogUsageError {
  const fix =
    SUGGESTIONS.find(([word]) => word.test(name))?.[1] ?? `Use one of: ${known.join(', ')}.`;
  return new LogUsageError(`A chain has no step ${show(name)}. ${fix}`);
}
