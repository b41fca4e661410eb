// Scripts that fail while they load, that are many, or that print into a pipe that nobody reads.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { once } from 'node:events';
import { startApp } from '../support/app.js';
import { scratch, startCli, until } from '../support/cli.js';
import { lay } from '../support/sources.js';

const DRAWS = 'export default { params: { level: 7 }, draw: (canvas, { params }) => canvas.clear(params.level) };';
const needing = (file, otherwise) =>
  `import { existsSync } from 'node:fs'; if (!existsSync(${JSON.stringify(file)})) ${otherwise}; ${DRAWS}`;
const shows = (display, level) => until(async () => (await display.pixels())[0] === level);

for (const [fault, code] of [
  ['fails', "await Promise.reject(new Error('no network'))"],
  ['is killed', "(await import('node:child_process')).execSync('kill -9 ' + process.pid)"],
]) {
  test(`a script that ${fault} while it loads is tried again, from the library and from a file`, async (t) => {
    const network = join(scratch(), 'network');
    const stateDir = scratch({ 'library/late.js': needing(network, code) });
    const display = await startApp(t, { allowCode: true, stateDir, scene: lay({ 'own.js': needing(network, code) }) });
    const { controller } = display.app;
    await until(() => ['late.js', 'own.js'].every((name) => controller.whySkipped(name) === 'it has failed'));
    await display.send('PATCH', '/api/state', { scene: 'late.js' });
    await until(() => controller.activity.failure);
    writeFileSync(network, '');
    for (const [index, scene] of ['late.js', 'own.js'].entries()) {
      await display.send('PATCH', '/api/state', { scene });
      await until(async () => (await display.state()).params.level === 7);
      await display.send('PATCH', '/api/state', { params: { level: 20 + index } });
      await shows(display, 20 + index);
    }
  });
}

test('the first of 100 scripts shows before the others load: saved, in a file and in a folder', async (t) => {
  const names = Array.from({ length: 100 }, (_, index) => `${100 + index}.js`);
  for (const scene of ['list.json', 'library/list.json', 'library']) {
    const log = join(scratch(), 'log');
    const code = `import { appendFileSync } from 'node:fs'; const note = (text) => appendFileSync(${JSON.stringify(log)}, text);
      note('.'); export default (canvas, { frame }) => frame === 0 && note('!');`;
    const files = Object.fromEntries(names.map((name) => [`library/${name}`, code]));
    const folder = scratch({ ...files, 'library/list.json': JSON.stringify(names) });
    await t.test(scene, async (t) => {
      await startApp(
        t,
        scene === 'list.json' ? { allowCode: true, stateDir: folder, scene } : { scene: join(folder, scene) },
      );
      const loads = await until(() => existsSync(log) && /^\.+(?=!)/.exec(readFileSync(log, 'utf8')));
      assert.ok(loads[0].length <= 2, `${loads[0].length} loads`);
    });
  }
});

test('playlists nested seven deep, with code that may not run at the bottom, fail once', async (t) => {
  const lists = Array.from({ length: 7 }, (_, depth) => [
    `library/${depth + 1}.json`,
    JSON.stringify(Array(10).fill(depth === 0 ? 'code.js' : `${depth}.json`)),
  ]);
  const display = await startApp(t, { stateDir: scratch({ 'library/code.js': DRAWS, ...Object.fromEntries(lists) }) });
  await display.app.library.inTurn(async () => {});
  await display.send('PATCH', '/api/state', { scene: '7.json' });
  await until(() => display.told.some((line) => line.includes('none of its entries')));
  assert.equal(display.told.filter((line) => line.includes('--allow-code')).length, 1);
});

test('run stops when told to, though nobody reads what its scene prints', async () => {
  const scene = `import { writeFileSync } from 'node:fs';
    export default (canvas, { frame }) => { console.log('x'.repeat(1e5)); if (frame === 60) writeFileSync('full', ''); };`;
  const { child, cwd } = startCli(['run', lay({ 'scene.js': scene }), '--port', '0']);
  child.stdout.pause();
  await until(() => existsSync(join(cwd, 'full')));
  child.kill();
  assert.deepEqual(await once(child, 'exit'), [0, null]);
  child.stdout.resume();
});

const HANGS = 'await new Promise((resolve) => setTimeout(resolve, 1e6)); export default () => {};';

test('a script that hangs as it loads can be deleted, and does not come back', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const stateDir = scratch({ 'library/hangs.js': HANGS });
  const { app } = await startApp(t, { scene: 'draw', allowCode: true, stateDir });
  const clock = setInterval(() => t.mock.timers.tick(5000), 10);
  await app.library.delete('hangs.js').finally(() => clearInterval(clock));
  assert.equal(app.registry.has('hangs.js'), false);
});

test('run stops when told to, though scripts hang as they load', { timeout: 50_000 }, async () => {
  const loading = join(scratch(), 'loading');
  const folder = scratch({
    'hangs.js': `(await import('node:fs')).writeFileSync(${JSON.stringify(loading)}, ''); ${HANGS}`,
  });
  const { child } = startCli(['run', 'draw', '--scenes', folder, '--port', '0']);
  await until(() => existsSync(loading));
  child.kill();
  assert.deepEqual(await once(child, 'exit'), [0, null]);
});
