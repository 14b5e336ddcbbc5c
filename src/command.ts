#!/usr/bin/env node
import { loadLibrary } from './entry/singleton.js';

process.exitCode = loadLibrary().runCommand(process.argv.slice(2));
