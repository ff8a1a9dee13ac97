// Gauss-Seidel forwards, a coarse correction, Gauss-Seidel backwards. From a zero guess the first
// sweep gives x₁ = (D + L)⁻¹ b with residual -Lᵀ x₁, and the rest collapses to
//
//     x = (D + Lᵀ)⁻¹ (D x₁ - L P c),  where c solves the coarse level for -(L P)ᵀ x₁.
//
// So a level costs two passes over L and two over L P, all on one vector.
import { Floats } from './arrays';
import { Level } from './level';
import { Entry } from './matrices';

export function descend(level: Level, coarser: Level): void {
  const x = level.vector;
  addProduct(level.sweep, level.sweepCount, x, x);
  coarser.vector.clear(coarser.size);
  addTransposedProduct(level.transfer, level.transferCount, x, coarser.vector);
  const inverseDiagonal = level.inverseDiagonal;
  for (let i = 0, size = level.size; i < size; i++) x[i] = x[i] * inverseDiagonal[i];
}

export function ascend(level: Level, coarser: Level): void {
  addProduct(level.transfer, level.transferCount, coarser.vector, level.vector);
  addTransposedProduct(level.sweep, level.sweepCount, level.vector, level.vector);
}

/** y += M x, first entry first. With y = x and M strictly lower, that is a forward solve. */
function addProduct(first: Entry, count: i32, x: Floats, y: Floats): void {
  for (let entry = first, end = first.plus(count); entry !== end; entry = entry.plus(1)) {
    y.add(entry.row, entry.value * x[entry.column]);
  }
}

/** y += Mᵀ x, last entry first. With y = x, that is a backward solve. */
function addTransposedProduct(first: Entry, count: i32, x: Floats, y: Floats): void {
  for (let entry = first.plus(count); entry !== first;) {
    entry = entry.plus(-1);
    y.add(entry.column, entry.value * x[entry.row]);
  }
}
