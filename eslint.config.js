import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of `src`, in the order that data flows. Each may import only from those before it. */
const LAYERS = [
  'shaders',
  'materials',
  'scene',
  'formats',
  'mesh',
  'gpu',
  'cpu',
  'results',
  'report',
  'study',
  'render',
  'node',
  'server',
  'ui',
  'cli',
];
/** Materials declare their parameters with these. */
const SCENE_BASICS = 'scene/(quantity|problems|coupons)\\.ts';
/** Readers place their nodes with this. */
const VECTORS = 'mesh/vector\\.ts';
/** `shaders` has a `materials` folder of its own. */
const SHADER_FILES = '.*\\.wgsl\\.ts$';

const layerRules = LAYERS.map((layer, index) => {
  const isCaller = ['ui', 'cli'].includes(layer);
  const later = [...LAYERS.slice(index + 1), ...(isCaller ? [] : ['index\\.ts'])];
  const patterns = [];
  if (later.length)
    patterns.push({
      regex: `^(\\.\\./)+(?!${SCENE_BASICS}|${VECTORS}|${SHADER_FILES})(${later.join('|')})(/|$)`,
      message: 'Imports never go back.',
    });
  if (!['node', 'server', 'cli'].includes(layer))
    patterns.push({ regex: '^(node:|webgpu$|\\.\\./(node|server)/)', message: 'This also runs in a page.' });
  if (!['render', 'ui'].includes(layer))
    patterns.push({ regex: '^(three|\\.\\./(render|ui)/)', message: 'This also runs in Node.' });
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['render', 'ui'].includes(layer) ? 'off' : ['error', 'document', 'window', 'navigator'],
    },
  };
});

export default defineConfig(
  { ignores: ['dist', 'lib', 'out'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  layerRules,
);
