import { randomBytes } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { sceneWith } from '../../../scene/testing/scenes.ts';
import { MAX_UNPACKED_BYTES, packLink, unpackLink } from './link.ts';

const scene = sceneWith({ title: 'Tóth 💧 <b>', view: { field: 'speed' } });
const payload = (await packLink(scene))!;
const payloadOf = (bytes: Uint8Array) => `1.${deflateSync(bytes).toString('base64url')}`;

test('a link is zlib in base64url, as the manual says', async () => {
  expect(payload).toMatch(/^1\.[\w-]+$/);
  expect(JSON.parse(String(inflateSync(Buffer.from(payload.slice(2), 'base64url'))))).toEqual(
    scene,
  );
  expect(JSON.parse(await unpackLink(payload))).toEqual(scene);
});

test('punctuation that a mail program glues to the end does no harm', async () => {
  expect(JSON.parse(await unpackLink(`${payload}).`))).toEqual(scene);
});

test('a link cut at any point, or with a letter changed, is refused', async () => {
  for (let length = 0; length < payload.length; length++) {
    await expect(unpackLink(payload.slice(0, length))).rejects.toThrow('cut off or damaged');
  }
  const changed = payload.slice(0, 60) + (payload[60] === 'A' ? 'B' : 'A') + payload.slice(61);
  await expect(unpackLink(changed)).rejects.toThrow('cut off or damaged');
});

test('a link may unpack to the limit and no further', async () => {
  expect(await unpackLink(payloadOf(Buffer.alloc(MAX_UNPACKED_BYTES, 32)))).toHaveLength(
    MAX_UNPACKED_BYTES,
  );
  await expect(unpackLink(payloadOf(Buffer.alloc(MAX_UNPACKED_BYTES + 1, 32)))).rejects.toThrow(
    'more than 4 MB',
  );
});

test('a newer format is named as such', async () => {
  await expect(unpackLink(`2${payload.slice(1)}`)).rejects.toThrow('newer Darcylab');
});

test('no link is made that is too long, or that would not open', async () => {
  expect(
    await packLink(sceneWith({ files: { a: randomBytes(40_000).toString('base64') } })),
  ).toBeUndefined();
  expect(
    await packLink(sceneWith({ description: ' '.repeat(MAX_UNPACKED_BYTES) })),
  ).toBeUndefined();
});
