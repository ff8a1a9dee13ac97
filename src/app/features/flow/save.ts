import type { Profile, Streamline } from '../../../analysis/types.ts';
import { download, sceneFileName } from '../files/download.ts';

export async function saveStreamlines(name: string, lines: readonly Streamline[]): Promise<void> {
  const { streamlinesCsv } = await import('../../../scene/exports/traces.ts');
  download(sceneFileName(`-${name}`), streamlinesCsv(lines));
}

export async function saveProfile(profile: Profile): Promise<void> {
  const { profileCsv } = await import('../../../scene/exports/traces.ts');
  download(sceneFileName('-section.csv'), profileCsv(profile));
}
