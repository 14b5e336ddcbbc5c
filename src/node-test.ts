import * as runner from 'node:test';
import { loadLibrary } from './entry/singleton.js';

loadLibrary().installInNodeTest(runner);
