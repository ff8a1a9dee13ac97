import { escapeXml } from '../../formats/vtk/xml.ts';
import { round, SvgPath } from './svg-path.ts';

/** What `save` and `restore` keep. */
const INITIAL = {
  fillStyle: '#000',
  strokeStyle: '#000',
  lineWidth: 1,
  lineCap: 'butt',
  lineJoin: 'miter',
  globalAlpha: 1,
  font: '10px sans-serif',
  textAlign: 'start',
  textBaseline: 'alphabetic',
  dashes: [] as number[],
  transforms: '',
  openGroups: 0,
};
type State = typeof INITIAL;

const ANCHORS: Record<string, string> = { center: 'middle', right: 'end', end: 'end' };
/** Drops of the baseline in em, since `dominant-baseline` is lost on many drawing programs. */
const DROPS: Record<string, number> = { middle: 0.35, top: 0.8, hanging: 0.75, bottom: -0.2 };

/**
 * Runs code that draws on a 2D canvas, and returns an SVG document of the same paths and text.
 * Colours must be plain, and a path must be drawn under the transform that it was built under.
 */
export function drawAsSvg(
  page: { width: number; height: number; title: string },
  measure: (text: string, font: string) => number,
  draw: (context: CanvasRenderingContext2D) => void,
): string {
  const canvas = new SvgCanvas(measure);
  const { Path2D } = globalThis;
  // `draw` is synchronous, so nothing else sees the stand-in.
  Object.assign(globalThis, { Path2D: SvgPath });
  try {
    draw(canvas as unknown as CanvasRenderingContext2D);
  } finally {
    Object.assign(globalThis, { Path2D });
  }
  const { width, height, title } = page;
  const size = attributes({ width, height, viewBox: `0 0 ${width} ${height}` });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg"${size}>`,
    `<title>${escapeXml(title)}</title>`,
    ...canvas.elements,
    `${'</g>'.repeat(canvas.openGroups)}</svg>\n`,
  ].join('\n');
}

const Styled = SvgPath as new () => SvgPath & State;

/** Is its own current path. */
class SvgCanvas extends Styled {
  readonly elements: string[] = [];
  private readonly saved: State[] = [];
  private readonly measure: (text: string, font: string) => number;

  constructor(measure: SvgCanvas['measure']) {
    super();
    Object.assign(this, INITIAL);
    this.measure = measure;
  }

  save(): void {
    const keys = Object.keys(INITIAL) as (keyof State)[];
    this.saved.push(Object.fromEntries(keys.map((key) => [key, this[key]])) as State);
  }

  restore(): void {
    const state = this.saved.pop() ?? this;
    for (let k = state.openGroups; k < this.openGroups; k++) this.elements.push('</g>');
    Object.assign(this, state);
  }

  translate(x: number, y: number): void {
    this.transforms += `translate(${round(x)} ${round(y)})`;
  }

  rotate(angle: number): void {
    this.transforms += `rotate(${round((180 * angle) / Math.PI)})`;
  }

  scale(x: number, y: number): void {
    this.transforms += `scale(${x} ${y})`;
  }

  setLineDash(dashes: number[]): void {
    this.dashes = dashes;
  }

  beginPath(): void {
    this.data = '';
  }

  clip(path?: SvgPath | string, rule?: string): void {
    const id = `clip${this.elements.length}`;
    const shape = this.shape(path, rule, 'clip-rule');
    this.elements.push(
      `<clipPath id="${id}"><path${attributes({ ...shape, transform: this.transforms })}/></clipPath>`,
      `<g clip-path="url(#${id})">`,
    );
    this.openGroups++;
  }

  fill(path?: SvgPath | string, rule?: string): void {
    const shape = this.shape(path, rule, 'fill-rule');
    if (shape.d) this.emit('path', { ...shape, ...this.paint('fill', this.fillStyle) });
  }

  stroke(path: SvgPath = this): void {
    if (path.data) this.emit('path', { d: path.data, ...this.pen() });
  }

  fillRect(...box: Parameters<SvgPath['rect']>): void {
    const path = new SvgPath();
    path.rect(...box);
    this.fill(path);
  }

  strokeRect(...box: Parameters<SvgPath['rect']>): void {
    const path = new SvgPath();
    path.rect(...box);
    this.stroke(path);
  }

  measureText(text: string): { width: number } {
    return { width: this.measure(text, this.font) };
  }

  fillText(text: string, x: number, y: number): void {
    this.emit('text', { ...this.type(text, x, y), ...this.paint('fill', this.fillStyle) }, text);
  }

  strokeText(text: string, x: number, y: number): void {
    this.emit('text', { ...this.type(text, x, y), ...this.pen() }, text);
  }

  private shape(
    path: SvgPath | string | undefined,
    rule: string | undefined,
    name: string,
  ): Attributes {
    if (typeof path === 'object') return { d: path.data, [name]: rule };
    return { d: this.data, [name]: path };
  }

  private type(text: string, x: number, y: number): Attributes {
    const [, weight, size = 10, family] = /^(?:(\w+) )?([\d.]+)px (.*)/.exec(this.font) ?? [];
    return {
      x: round(x),
      y: round(y + Number(size) * (DROPS[this.textBaseline] ?? 0)),
      'font-family': family,
      'font-size': size,
      'font-weight': weight,
      'text-anchor': ANCHORS[this.textAlign],
      // Keeps the text within its label where the font is not installed.
      textLength: round(this.measure(text, this.font)),
      lengthAdjust: 'spacingAndGlyphs',
    };
  }

  private pen(): Attributes {
    return {
      fill: 'none',
      ...this.paint('stroke', this.strokeStyle),
      'stroke-width': round(this.lineWidth),
      'stroke-linecap': this.lineCap,
      'stroke-linejoin': this.lineJoin,
      'stroke-dasharray': this.dashes.join(' '),
    };
  }

  /** In the syntax of SVG 1.1, which is all that most drawing programs read. */
  private paint(part: 'fill' | 'stroke', css: string): Attributes {
    const channels = /^#\w{8}$/.test(css)
      ? [1, 3, 5, 7].map((at) => parseInt(css.slice(at, at + 2), 16) / (at === 7 ? 255 : 1))
      : /^rgba?\((.*)\)$/
          .exec(css)?.[1]
          .split(/[\s,/]+/)
          .map(Number);
    const opacity = round(this.globalAlpha * (channels?.[3] ?? 1));
    return {
      [part]: channels ? `rgb(${channels.slice(0, 3).join(',')})` : css,
      [`${part}-opacity`]: opacity < 1 ? opacity : undefined,
    };
  }

  private emit(tag: string, values: Attributes, text?: string): void {
    const start = `<${tag}${attributes({ ...values, transform: this.transforms })}`;
    this.elements.push(text === undefined ? `${start}/>` : `${start}>${escapeXml(text)}</${tag}>`);
  }
}

type Attributes = Record<string, string | number | undefined>;

function attributes(values: Attributes): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined && value !== '')
    .map(([name, value]) => ` ${name}="${escapeXml(String(value))}"`)
    .join('');
}
