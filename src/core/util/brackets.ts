// These scan by hand, since a regex would overflow the stack on a value of some megabytes.

/** The index after the quoted text that starts here, or the end if it is never closed. */
export function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) at += text[at] === '\\' ? 2 : 1;
  return at + 1;
}

/** Follows brackets outside quotes from `start`. It stops where they are all closed, or at the end. */
export function scanBrackets(
  text: string,
  start: number,
  depth: number,
): { depth: number; end: number } {
  let at = start;
  while (at < text.length) {
    const char = text.charAt(at);
    // An apostrophe inside a word, as in an error's message, opens no string.
    const isQuote = char === '"' || ("'`".includes(char) && !/\w/.test(text.charAt(at - 1)));
    at = isQuote ? endOfString(text, at) : at + 1;
    if (char === '{' || char === '[') depth++;
    else if ((char === '}' || char === ']') && --depth === 0) break;
  }
  return { depth, end: at };
}
