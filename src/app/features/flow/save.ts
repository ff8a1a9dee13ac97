import type { Profile, Streamline } from '../../../analysis/types.ts';

function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'text/csv' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function saveStreamlines(name: string, lines: readonly Streamline[]): Promise<void> {
  const { streamlinesCsv } = await import('../../../scene/exports/traces.ts');
  download(name, streamlinesCsv(lines));
}

export async function saveProfile(profile: Profile): Promise<void> {
  const { profileCsv } = await import('../../../scene/exports/traces.ts');
  download('section.csv', profileCsv(profile));
}
