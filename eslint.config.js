import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of src/. Each imports only from rows above its own. */
const LAYERS = [
  ['core'],
  ['linalg', 'expression'],
  ['mesh', 'gpu'],
  ['elements', 'media'],
  ['problem'],
  ['methods', 'analysis', 'formats'],
  ['scene'],
  ['studies', 'lessons', 'view'],
  ['app', 'cli'],
];

/** Outside packages and globals that only the named folders may use. */
const PLATFORM_IMPORTS = [
  { regex: '^(react|react-dom|zustand)(/|$)', allowedIn: ['app'] },
  { regex: '^three(/|$)', allowedIn: ['view', 'app'] },
  { regex: '^node:', allowedIn: ['cli'] },
];
const PLATFORM_GLOBALS = [
  { name: 'window', allowedIn: ['view', 'app'] },
  { name: 'document', allowedIn: ['view', 'app'] },
  { name: 'process', allowedIn: ['cli'] },
  { name: 'Buffer', allowedIn: ['cli'] },
];

const TESTS = ['**/*.test.{ts,tsx}', '**/testing/**', 'e2e/**'];

function layerRules(folder, row) {
  const below = LAYERS.slice(row)
    .flat()
    .filter((other) => other !== folder);
  const foreign = ({ allowedIn }) => !allowedIn.includes(folder);
  const patterns = [
    {
      regex: `^(\\.\\./)+(${below.join('|')})/`,
      message: `${folder}/ imports only from the rows above it: see docs/architecture.md.`,
    },
    ...PLATFORM_IMPORTS.filter(foreign).map(({ regex, allowedIn }) => ({
      regex,
      message: `Only ${allowedIn.join(' and ')} may import this.`,
    })),
  ];
  return {
    files: [`src/${folder}/**`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', ...PLATFORM_GLOBALS.filter(foreign).map((g) => g.name)],
    },
  };
}

export default tseslint.config(
  { ignores: ['dist', 'test-results', 'playwright-report', 'bench/.cache', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: { ...globals.browser, ...globals.node } },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/consistent-type-imports': 'error',
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // AssemblyScript has no type-only imports.
  { files: ['**/assembly/**'], rules: { '@typescript-eslint/consistent-type-imports': 'off' } },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['src/app/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  LAYERS.flatMap((folders, row) => folders.map((folder) => layerRules(folder, row))),
);
