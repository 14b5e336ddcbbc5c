/** The native side of one of Node's modules, without the warning that asking for it may print. */
export function nodeBinding(name: string): object {
  const { noDeprecation } = process;
  const wasSilenced = Reflect.set(process, 'noDeprecation', true);
  try {
    return Reflect.get(process, 'binding')(name);
  } finally {
    if (wasSilenced && noDeprecation === undefined)
      Reflect.deleteProperty(process, 'noDeprecation');
    else if (wasSilenced) process.noDeprecation = noDeprecation;
  }
}

/** The prototype of the job in which a newer Node opens, writes and closes a file in one step. */
export const writeJobOf = (fsBinding: object): object | undefined =>
  Reflect.get(fsBinding, 'WriteFileJob')?.prototype;
