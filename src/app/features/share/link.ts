import { InputError } from '../../../core/errors.ts';
import { decodeBase64, encodeBase64 } from '../../../formats/base64.ts';
import type { Scene } from '../../../scene/types.ts';

/** A payload is `VERSION.DATA`. In version 1, DATA is the scene's JSON, in zlib, in base64url. */
const LINK_VERSION = 1;
/** No longer payload is made; browsers take more, but little else does. */
export const MAX_LINK_LENGTH = 50_000;
export const MAX_UNPACKED_BYTES = 4_000_000;
/** Deflate expands at most 1,032 times, so a piece this size overshoots the limit by little. */
const PIECE_BYTES = 1024;

const DAMAGED =
  'It is cut off or damaged. Mail and chat programs can shorten a long link: ask for it again, ' +
  'or for the scene as a file.';

/** Nothing if the scene is too large for a link. */
export async function packLink(scene: Scene): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(scene)]);
  if (json.size > MAX_UNPACKED_BYTES) return undefined;
  const packed = new Response(json.stream().pipeThrough(new CompressionStream('deflate')));
  const data = encodeBase64(new Uint8Array(await packed.arrayBuffer()))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
  return data.length > MAX_LINK_LENGTH ? undefined : `${LINK_VERSION}.${data}`;
}

/** The text of the scene, which is yet to be checked. zlib's checksum tells of any damage. */
export async function unpackLink(payload: string): Promise<string> {
  const [, version, data] = /^(\d+)\.([\w-]*)/.exec(payload) ?? [];
  if (Number(version) > LINK_VERSION) {
    throw new InputError('It was made by a newer Darcylab. Update Darcylab to open it.');
  }
  if (Number(version) !== LINK_VERSION || !data) throw new InputError(DAMAGED);
  const packed = decodeBase64(data.replaceAll('-', '+').replaceAll('_', '/'));
  const reader = inPieces(packed).pipeThrough(new DecompressionStream('deflate')).getReader();
  const pieces: BlobPart[] = [];
  for (let size = 0; ;) {
    const { done, value } = await reader.read().catch(() => {
      throw new InputError(DAMAGED);
    });
    if (done) return new Blob(pieces).text();
    pieces.push(value);
    size += value.length;
    if (size > MAX_UNPACKED_BYTES) {
      await reader.cancel().catch(() => {});
      throw new InputError(
        `It unpacks to more than ${MAX_UNPACKED_BYTES / 1e6} MB, which is the limit for a link.`,
      );
    }
  }
}

function inPieces(bytes: Uint8Array): ReadableStream<BufferSource> {
  let at = 0;
  return new ReadableStream({
    pull(controller) {
      if (at >= bytes.length) return controller.close();
      controller.enqueue(bytes.slice(at, (at += PIECE_BYTES)));
    },
  });
}
