declare module 'quick-format-unescaped' {
  export default function format(template: unknown, args: unknown[], options?: unknown): unknown;
}
