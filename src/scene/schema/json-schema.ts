import { toJsonSchema } from '@valibot/to-json-schema';
import { DARCY } from '../physics/choice.ts';
import { coefficient, permeability } from './coefficients.ts';
import { formula, isRecord } from './parts.ts';
import { scene } from './scene.ts';

/** The validator as a JSON Schema, for editors. */
export function sceneJsonSchema(): unknown {
  const named = { formula, coefficient, permeability };
  // JSON has no infinities, so the check for them needs no counterpart.
  const { $defs = {}, ...root } = toJsonSchema(scene, {
    definitions: named,
    ignoreActions: ['finite'],
  });

  // The converter also defines every choice of forms, under a number; those are written in place.
  function inline(node: unknown): unknown {
    if (Array.isArray(node)) return node.map(inline);
    if (!isRecord(node)) return node;
    const { $ref, ...rest } = node;
    if (Array.isArray(rest.anyOf) && rest.anyOf.length === 1) {
      const { anyOf, ...others } = rest;
      return inline({ ...(anyOf as object[])[0], ...others });
    }
    const number = /\/(\d+)$/.exec(String($ref))?.[1];
    if (number) return inline({ ...($defs[number] as object), ...rest });
    return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, inline(value)]));
  }
  const kept = Object.fromEntries(Object.keys(named).map((name) => [name, $defs[name]]));
  // Only Darcy's physics cannot do without a permeability.
  const needs = {
    required: root.required?.filter((key) => key !== 'permeability'),
    anyOf: [
      { required: ['permeability'] },
      { required: ['physics'], properties: { physics: { not: { const: DARCY } } } },
    ],
  };
  return inline({ title: 'Darcylab scene', ...root, ...needs, $defs: kept });
}
