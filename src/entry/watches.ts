// The sources of written text, with all the formats. They are loaded when a test first opens one.
import './main.js';

export { watchLogFile } from '../watch/file.js';
export { watchOutput } from '../watch/output.js';
export { logStream, watchStream } from '../watch/stream.js';
