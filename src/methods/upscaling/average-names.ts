/**
 * What the coarse K is to preserve. Over a whole period G = I and U = E, so all three agree.
 * A mean flux e_j is imposed by combining the solutions with column j of U⁻¹: the resistivities
 * of the paper's equation 7 are then G U⁻¹ and U⁻ᵀ E U⁻¹, the inverses of the first and the last.
 */
export const AVERAGES = ['pressure-flux', 'pressure-dissipation', 'flux-dissipation'] as const;
export type Average = (typeof AVERAGES)[number];
