/** Inner faces across which u₂ = κ u₁ and J₁·n₁ + J₂·n₂ = -σ. */
export interface SelectiveInterface {
  readonly faces: Int32Array;
  /** Whether one of a face's cells lies on side 2. */
  isSecond(face: number, cell: number): boolean;
  /** κ and σ at the centre of each face. */
  readonly partition: Float64Array;
  readonly source: Float64Array;
}
