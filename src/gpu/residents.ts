import type { Arena } from './buffers.ts';
import type { Gpu } from './gpu.ts';

interface Resident {
  readonly arena: Arena;
  readonly copy: unknown;
  users: number;
}

/** Device copies of host objects that never change, kept for the next solver that needs them. */
export class Residents {
  private readonly gpu: Gpu;
  /** Weak, so that the device does not keep a hierarchy alive on the host. */
  private readonly byOriginal = new WeakMap<object, Resident>();
  private readonly present = new Set<Resident>();

  constructor(gpu: Gpu) {
    this.gpu = gpu;
  }

  has(original: object): boolean {
    return this.find(original) !== undefined;
  }

  /** The copy of `original`, and the function that says it is no longer in use. */
  acquire<Original extends object, Copy>(
    original: Original,
    upload: (arena: Arena, original: Original) => Copy,
  ): [Copy, () => void] {
    const resident = this.find(original) ?? this.admit(original, upload);
    resident.users++;
    return [resident.copy as Copy, () => resident.users--];
  }

  /** Gives back the buffers of every copy that is neither in use nor about to be. */
  evictAllBut(wanted: readonly object[]): void {
    const kept = new Set(wanted.map((original) => this.find(original)));
    for (const resident of this.present) {
      if (resident.users > 0 || kept.has(resident)) continue;
      resident.arena.release();
      this.present.delete(resident);
    }
  }

  private find(original: object): Resident | undefined {
    const resident = this.byOriginal.get(original);
    return resident && this.present.has(resident) ? resident : undefined;
  }

  private admit<Original extends object>(
    original: Original,
    upload: (arena: Arena, original: Original) => unknown,
  ): Resident {
    const arena = this.gpu.arena();
    try {
      const resident = { arena, copy: upload(arena, original), users: 0 };
      this.byOriginal.set(original, resident);
      this.present.add(resident);
      return resident;
    } catch (error) {
      arena.release();
      throw error;
    }
  }
}
