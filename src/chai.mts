import { loadLibrary } from './entry/singleton.js';

export const { logsChai } = loadLibrary();
export default logsChai;
