import { loadLibrary } from './shared.js';

export const { logsChai } = loadLibrary();
export default logsChai;
