/** Shows the browser's file picker. It filters nothing, since formats are told by their content. */
export function pickFiles(take: (files: File[]) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.addEventListener('change', () => take([...(input.files ?? [])]));
  input.click();
}
