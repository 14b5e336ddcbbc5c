import { library } from './shared.js';

export const { logsChai } = library;
export default logsChai;
