// Gauss-Seidel forwards, a coarse correction, Gauss-Seidel backwards. From a zero guess the first
// sweep gives x₁ = (D + L)⁻¹ b with residual -Lᵀ x₁, and the rest collapses to
//
//     x = (D + Lᵀ)⁻¹ (D x₁ - L P c),  where c solves the coarse level for -(L P)ᵀ x₁.
//
// So a level costs two passes over L and two over L P, all on one vector.
import { Level } from './level';

export function descend(level: Level, coarser: Level): void {
  const x = level.vector;
  level.sweep.addProduct(x, x);
  coarser.vector.clear(coarser.size);
  level.transfer.addTransposedProduct(x, coarser.vector);
  const inverseDiagonal = level.inverseDiagonal;
  for (let i = 0, size = level.size; i < size; i++) x[i] = x[i] * inverseDiagonal[i];
}

export function ascend(level: Level, coarser: Level): void {
  level.transfer.addProduct(coarser.vector, level.vector);
  level.sweep.addTransposedProduct(level.vector, level.vector);
}
