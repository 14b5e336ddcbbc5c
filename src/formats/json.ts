export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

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

/** The JSON objects that a line starts with, one after another, and the text after them. */
export function splitJson(text: string): { values: unknown[]; rest: string } {
  const values: unknown[] = [];
  const next = /[\s,]*(?=\{)/y;
  let at = 0;
  while (next.test(text)) {
    const { depth, end } = scanBrackets(text, next.lastIndex, 0);
    const value = depth === 0 ? parseJson(text.slice(next.lastIndex, end)) : undefined;
    if (value === undefined) break;
    values.push(value);
    at = next.lastIndex = end;
  }
  return { values, rest: text.slice(at).replace(/^[\s,]+/, '') };
}
