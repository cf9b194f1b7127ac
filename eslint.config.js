import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const POWERS = 'Node versions round this differently; use cubed or power from src/base/power.ts.';

export default defineConfig(
  globalIgnores(['dist/', 'docs/api/', 'bench/.cache/']),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.nodeBuiltin },
    rules: { eqeqeq: ['error', 'smart'], 'no-var': 'error', 'prefer-const': 'error' },
  },
  {
    files: ['**/*.ts'],
    extends: [typescript.configs.recommended],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      // A promise that nobody awaits loses a worker's error.
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    // Engines agree only on squares and on whole powers of two.
    files: ['{src,workers,partition}/**/*.ts'],
    ignores: ['src/viewer/browser/**'],
    rules: {
      'no-restricted-properties': ['error', { object: 'Math', property: 'pow', message: POWERS }],
      'no-restricted-syntax': [
        'error',
        ...[
          'BinaryExpression[operator="**"][left.value!=2][right.value!=2]',
          'BinaryExpression[operator="**"][left.value=2][right.operator="/"]',
          'BinaryExpression[operator="**"][left.value=2][right.raw=/\\./]',
          'AssignmentExpression[operator="**="]',
        ].map((selector) => ({ selector, message: POWERS })),
      ],
    },
  },
);
