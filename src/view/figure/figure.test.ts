import { expect, test } from 'vitest';
import { buildMesh } from '../../mesh/build.ts';
import { gridSource } from '../../mesh/grid.ts';
import { toDisplayField } from '../fields.ts';
import { planeGeometry } from '../plane-geometry.ts';
import { Projection } from '../projection.ts';
import { drawCells, SHADES } from './cells.ts';
import { drawAsSvg } from './svg-canvas.ts';

const svgOf = (draw: (context: CanvasRenderingContext2D) => void, title = '') =>
  drawAsSvg({ width: 1280, height: 1280, title }, (text) => 6 * text.length, draw);

const pointsOf = (data: string) =>
  data
    .split(/[ML]/)
    .slice(1)
    .map((pair) => pair.split(' ').map(parseFloat));

function areaOf(data: string) {
  return data
    .split('Z')
    .map(pointsOf)
    .reduce((total, points) => {
      const cross = points.map(([x, y], k) => x * points.at(k - 1)![1] - y * points.at(k - 1)![0]);
      return total + Math.abs(cross.reduce((a, b) => a + b, 0)) / 2;
    }, 0);
}

test.each(['triangle', 'quadrilateral'] as const)(
  'p = x on %s cells gives equal bands and upright contours',
  (cell) => {
    const mesh = buildMesh(gridSource({ grid: [3, 2], size: [1, 1], cell, jitter: 0.3 }));
    const geometry = planeGeometry(mesh);
    const field = toDisplayField({
      values: mesh.coordinates.filter((_, k) => k % 3 === 0),
      at: 'node',
    });
    const projection = new Projection(
      geometry.bounds,
      { width: 1280, height: 1280, margins: [0, 0, 0, 0] },
      null,
    );
    const colouring = { field, map: 'grey', range: field.range } as const;
    const svg = svgOf((context) =>
      drawCells(context, { geometry, projection, colouring, contours: field }),
    );

    const bands = [...svg.matchAll(/<path d="([^"]*)" fill="rgb/g)].map(([, data]) => areaOf(data));
    expect(bands).toHaveLength(SHADES);
    for (const area of bands) expect((area * SHADES) / 1280 ** 2).toBeCloseTo(1, 2);
    const contours = /<path d="([^"]*)" fill="none" stroke="rgb\(255,255,255\)/.exec(svg)![1];
    const places = new Set(pointsOf(contours).map(([x]) => x / 64));
    expect([...places].filter((place) => place % 20 > 0).sort((a, b) => a - b)).toEqual(
      Array.from({ length: 19 }, (_, k) => k + 1),
    );
  },
);

test('text stays text, and clips close', () => {
  const markup = '"><script>alert(1)</script>&';
  const svg = svgOf((context) => {
    context.save();
    context.rect(0, 0, 5, 5);
    context.clip();
    context.fillText(markup, 0, 0);
    context.restore();
    context.fillText('outside', 0, 0);
  }, markup);
  const tags = svg.match(/<\/?\w+/g)!.join('');
  expect(tags).toBe('<svg<title</title<clipPath<path</clipPath<g<text</text</g<text</text</svg');
  expect(svg).not.toMatch(/&(?!#\d+;)/);
  expect(globalThis.Path2D).toBeUndefined();
});
