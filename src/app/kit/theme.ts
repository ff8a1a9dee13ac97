/** The current value of a colour in tokens.css, such as `accent`, as #rrggbb, for a canvas. */
export function themeColour(token: string): string {
  const colour = getComputedStyle(document.documentElement).getPropertyValue(`--${token}`).trim();
  // The minifier shortens what it can.
  return colour.replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
}
