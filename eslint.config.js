import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['dist', 'target', 'fuzz', 'www/generated', 'test-results'] },
  js.configs.recommended,
  { files: ['npm/js/**', 'www/js/**'], languageOptions: { globals: globals.browser } },
  // These run in Node, and hand functions to the page.
  { files: ['*.js', 'scripts/**', 'tests/**'], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
