import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// Data goes one way, so a folder may import only from those before it.
const layers = [
  'util',
  'platform',
  'printing',
  'records',
  'matching',
  'report',
  'sandbox',
  'views',
  'expect',
  'loggers',
  'spy',
  'formats',
  'watch',
  'runners',
  'entry',
];

const forbiddenTo = (layer) => layers.slice(layers.indexOf(layer) + 1);

export default defineConfig(
  { ignores: ['dist', 'reports', '.stryker-tmp'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.{ts,mts}'], extends: [ts.configs.recommended] },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/consistent-type-imports': 'error',
      // A test may have faked these. The real ones are in src/platform.
      'no-restricted-globals': [
        'error',
        ...['Timeout', 'Interval', 'Immediate'].flatMap((it) => [`set${it}`, `clear${it}`]),
      ],
    },
  },
  layers.slice(0, -1).map((layer) => ({
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: forbiddenTo(layer).map((other) => `**/${other}/*`) },
      ],
    },
  })),
  {
    files: ['test/**', 'examples/**'],
    languageOptions: { globals: { ...globals.mocha, ...globals.jest, Deno: 'readonly' } },
    // Chai ends some assertions with a getter, and so can a chain.
    rules: {
      '@typescript-eslint/no-unused-expressions': 'off',
    },
  },
  {
    files: ['test/**/*.ts'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
);
