import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { builtInSource } from '../../js/node/load-scene.js';
import { SourcePlayer } from '../../js/runner/source-player.js';
import { startApp } from '../support/app.js';
import { scratch, until } from '../support/cli.js';
import { openViewer } from '../support/run.js';

/** The scenes of one whole round of the button. */
function round({ app: { controller } }) {
  const visited = new Set();
  while ((controller.nextScene(), !visited.has(controller.state.scene))) visited.add(controller.state.scene);
  return [...visited];
}

test('with no sound, broker or place, the button visits only scenes that light up and leave it alone', async (t) => {
  const server = await startApp(t);
  const visited = round(server);
  await server.close();
  for (const name of ['pong', 'vu', 'status', 'wiring']) assert.ok(!visited.includes(name), name);
  assert.ok(visited.length >= 25);
  for (const name of visited) {
    const player = new SourcePlayer(
      builtInSource(name),
      () => ({ width: 16, height: 16, channels: 1, seed: 1 }),
      {},
      true,
    );
    for (let time = 0; !player.pixels.some((level) => level > 40); time += await player.next()) {
      assert.ok(time < 10, `${name} stays dark: declare its needs`);
    }
    assert.equal(player.info.buttons?.length ?? 0, 0, name);
  }
});

test('a script is passed over until it has said what it needs', async (t) => {
  const gate = join(scratch(), 'gate');
  const waits = `import { existsSync } from 'node:fs';
    while (!existsSync(${JSON.stringify(gate)})) await new Promise((resolve) => setTimeout(resolve, 20));`;
  const folder = scratch({
    'loud.js': `${waits} export default { needs: ['inspection'], draw() {} };`,
    'plain.js': `${waits} export default { draw() {} };`,
  });
  const server = await startApp(t, { scene: 'clock', scenes: [folder] });
  const own = () => round(server).filter((name) => name.endsWith('.js'));
  assert.deepEqual(own(), []);
  writeFileSync(gate, '');
  await until(() => !server.app.controller.whySkipped('plain.js'));
  assert.deepEqual(own(), ['plain.js']);
});

test('favourites narrow the round, but never to scenes that cannot play or be left', { timeout: 60_000 }, async (t) => {
  const server = await startApp(t, { allowCode: true });
  await server.put(
    '/api/library/moody.js',
    'export default { params: { fail: false }, draw(_, { params }) { if (params.fail) throw 1; } }',
  );
  await server.set({ favorites: ['life', 'pong', 'status', 'moody.js', 'clock'] });
  assert.deepEqual(round(server), ['clock', 'life', 'moody.js']);

  await server.patch({ scene: 'status', params: { value: '21' } });
  await server.patch({ scene: 'moody.js', params: { fail: true } });
  await until(() => server.app.controller.activity.failure);
  assert.equal((await server.send('POST', '/api/next')).json.scene, 'clock');
  assert.deepEqual(round(server), ['life', 'status', 'clock']);

  const viewer = await openViewer(t, server);
  await server.send('DELETE', '/api/library/moody.js');
  await until(() => viewer.setup?.favorites.join() === 'life,pong,status,clock');
  await server.set({ favorites: ['pong'] });
  assert.ok(round(server).length >= 25);
});
