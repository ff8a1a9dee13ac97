import { execSync } from 'node:child_process';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';

/** What the solve worker loads on demand, another bundle may need at once; timings are noise. */
export const BUNDLE_CHECKS = { ineffectiveDynamicImport: false, bundlerTimings: false };

export default defineConfig({
  // Relative addresses let the build be served under any path.
  base: './',
  plugins: [
    // Stale kernels would build without complaint, and fail at the first dab of the brush.
    {
      name: 'kernels',
      buildStart: () => void execSync('npm run -s kernels', { stdio: 'inherit' }),
    },
    react(),
    VitePWA({
      // src/app/features/keep/offline.ts registers it.
      injectRegister: false,
      manifest: {
        name: 'Darcylab',
        short_name: 'Darcylab',
        description: 'Paint the rock and watch the flow.',
        theme_color: '#ffffff',
        icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
      },
      workbox: {
        globPatterns: ['**/*.{html,js,css,wasm,woff2,webp,png}'],
        // ?backend=, ?scene= and ?embed are all the same page. No other address is answered.
        ignoreURLParametersMatching: [/./],
        navigateFallback: null,
        clientsClaim: true,
        inlineWorkboxRuntime: true,
      },
    }),
  ],
  resolve: {
    // three's bundles hold every shader function in one object, which defeats tree shaking. Its
    // sources do not. This entry has node materials only.
    alias: {
      'three/webgpu': 'three/src/Three.WebGPU.Nodes.js',
      'three/tsl': 'three/src/nodes/TSL.js',
    },
  },
  // The worker imports WebGPU kernels and features' queries on demand, which takes a module.
  worker: { format: 'es', rolldownOptions: { checks: BUNDLE_CHECKS } },
  build: {
    outDir: 'dist/app',
    rolldownOptions: { checks: BUNDLE_CHECKS },
    // three alone is this large. What counts is the first load, which has a test.
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
  },
});
