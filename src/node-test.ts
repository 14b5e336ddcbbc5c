import * as runner from 'node:test';
import { library } from './shared.js';

library.installInNodeTest(runner);
