import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { sceneJsonSchema } from '../src/scene/schema/json-schema.ts';

const filepath = fileURLToPath(new URL('../docs/scene.schema.json', import.meta.url));
const options = { ...(await resolveConfig(filepath)), filepath };
await writeFile(filepath, await format(JSON.stringify(sceneJsonSchema()), options));
