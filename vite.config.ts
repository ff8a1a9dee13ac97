import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  // Relative addresses let the build be served under any path.
  base: './',
  plugins: [react()],
  resolve: {
    // three's bundles hold every shader function in one object, which defeats tree shaking. Its
    // sources do not. This entry has node materials only.
    alias: {
      'three/webgpu': 'three/src/Three.WebGPU.Nodes.js',
      'three/tsl': 'three/src/nodes/TSL.js',
    },
  },
  // The worker imports WebGPU kernels and features' queries on demand, which takes a module.
  worker: { format: 'es' },
  build: {
    outDir: 'dist/app',
    // three alone is this large. What counts is the first load, which has a test.
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
  },
});
