// docs/architecture.md says that imports go one way. ESLint holds the folders to that, and this the files.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { transformSync } from 'esbuild';
import { init, parse } from 'es-module-lexer';

test('no file of js/ imports itself through others', async () => {
  await init;
  const folder = new URL('../../js/', import.meta.url);
  const cleared = new Set();
  const visit = (url, path) => {
    if (cleared.has(url.href)) return;
    assert.ok(!path.includes(url.href), [...path, url.href].join(' -> '));
    const text = readFileSync(url, 'utf8');
    const [imports] = parse(url.href.endsWith('.jsx') ? transformSync(text, { loader: 'jsx' }).code : text);
    for (const { specifier } of imports) {
      const next = /^\..*\.jsx?$/.test(specifier) && new URL(specifier, url);
      // A few modules are made by the bundler.
      if (next && existsSync(next)) visit(next, [...path, url.href]);
    }
    cleared.add(url.href);
  };
  const files = readdirSync(folder, { recursive: true }).filter((file) => /\.jsx?$/.test(file));
  for (const file of files) visit(new URL(file, folder), []);
  assert.ok(cleared.size > files.length, 'the demos are reached through imports alone');
});
