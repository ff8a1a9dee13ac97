import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** The studies take a third of the time. Started last, they would leave the other cores idle. */
class StudiesFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number =>
      Number(!moduleId.endsWith('/studies.test.ts'));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['src/**/*.test.{ts,tsx}'],
    maxWorkers: availableParallelism(),
    sequence: { sequencer: StudiesFirst },
    // Generous, so that a slow machine fails nothing: speed is measured in bench/, not here.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
