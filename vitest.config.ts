import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.{ts,tsx}'],
    // Generous, so that a slow machine fails nothing: speed is measured in bench/, not here.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
