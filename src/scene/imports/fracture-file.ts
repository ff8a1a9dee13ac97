import { type FractureTable, readFractureTable } from '../../formats/fracture-table.ts';
import { unpack } from '../../formats/read.ts';
import { decodeText } from '../../formats/text.ts';
import { baseName, inFile, type SceneFiles } from './files.ts';

/** The table of fractures in a file. What the user should know is added to `notices`. */
export async function readFractureFile(
  name: string,
  files: SceneFiles,
  notices: string[] = [],
): Promise<FractureTable> {
  const bytes = await files.bytes(name);
  const own: string[] = [];
  const table = await inFile(name, async () =>
    readFractureTable(await decodeText(await unpack(bytes), own), own),
  );
  notices.push(...own.map((notice) => `${baseName(name)}: ${notice}`));
  return table;
}
