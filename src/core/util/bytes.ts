import { host } from '#host';

/** Bytes as UTF-8. What is not valid becomes the replacement character. */
export const textOfBytes = (bytes: Uint8Array): string =>
  new host.TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
