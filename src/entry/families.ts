import './main.js';

export * from '../loggers/rarer-families.js';
