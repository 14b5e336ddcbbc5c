/** Whether a logger's name is `ancestor`, or lies below it as `a.b` or `a:b`. */
export function isNamed(name: string, ancestor: string): boolean {
  return name.startsWith(ancestor) && /^[.:]?$/.test(name.charAt(ancestor.length));
}
