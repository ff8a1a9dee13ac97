/** Two decimals, a hundredth of a pixel. */
export function round(value: number): number {
  return Math.round(100 * value) / 100;
}

const TURN = 2 * Math.PI;

/** Takes the calls of a `Path2D`, whose own content cannot be read back, and writes SVG path data. */
export class SvgPath {
  data: string;

  constructor(source: string | SvgPath = '') {
    this.data = typeof source === 'string' ? source : source.data;
  }

  addPath(path: SvgPath): void {
    this.data += path.data;
  }

  moveTo(x: number, y: number): void {
    this.add('M', x, y);
  }

  lineTo(x: number, y: number): void {
    this.add(this.data ? 'L' : 'M', x, y);
  }

  quadraticCurveTo(...points: number[]): void {
    this.add('Q', ...points);
  }

  bezierCurveTo(...points: number[]): void {
    this.add('C', ...points);
  }

  closePath(): void {
    if (this.data) this.data += 'Z';
  }

  rect(x: number, y: number, width: number, height: number): void {
    this.moveTo(x, y);
    this.lineTo(x + width, y);
    this.lineTo(x + width, y + height);
    this.lineTo(x, y + height);
    this.closePath();
  }

  roundRect(x: number, y: number, width: number, height: number, radius = 0): void {
    const r = Math.min(radius, width / 2, height / 2);
    this.moveTo(x + r, y);
    this.arc(x + width - r, y + r, r, -TURN / 4, 0);
    this.arc(x + width - r, y + height - r, r, 0, TURN / 4);
    this.arc(x + r, y + height - r, r, TURN / 4, TURN / 2);
    this.arc(x + r, y + r, r, TURN / 2, (3 * TURN) / 4);
    this.closePath();
  }

  arc(x: number, y: number, radius: number, start: number, end: number, back = false): void {
    this.ellipse(x, y, radius, radius, 0, start, end, back);
  }

  // prettier-ignore
  ellipse(x: number, y: number, a: number, b: number, tilt: number, start: number, end: number, back = false): void {
    const sign = back ? -1 : 1;
    const asked = sign * (end - start);
    const sweep = sign * (asked >= TURN ? TURN : ((asked % TURN) + TURN) % TURN);
    const at = (angle: number): [number, number] => {
      const [u, v] = [a * Math.cos(angle), b * Math.sin(angle)];
      return [x + u * Math.cos(tilt) - v * Math.sin(tilt), y + u * Math.sin(tilt) + v * Math.cos(tilt)];
    };
    this.lineTo(...at(start));
    // In two halves, since an SVG arc cannot end where it starts.
    for (const share of [0.5, 1]) {
      this.add('A', a, b, (360 * tilt) / TURN, 0, Number(!back), ...at(start + share * sweep));
    }
  }

  /** As on a canvas, a step to nowhere is ignored. */
  private add(command: string, ...numbers: number[]): void {
    if (numbers.every(Number.isFinite)) this.data += command + numbers.map(round).join(' ');
  }
}
