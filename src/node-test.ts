import * as runner from 'node:test';
import { loadLibrary } from './shared.js';

loadLibrary().installInNodeTest(runner);
