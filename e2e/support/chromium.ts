import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { LaunchOptions } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** With only the first of these, compute works but the canvas stays blank. */
const SOFTWARE_WEBGPU = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];
const SOFTWARE_WEBGL_ONLY = [
  '--disable-features=WebGPUService',
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
];

/** DARCYLAB_CHROMIUM, else one on the PATH. With neither, Playwright uses its own. */
export function findChromium(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return (
    process.env.DARCYLAB_CHROMIUM ||
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
  );
}

export function launchOptions(webgpu: boolean): LaunchOptions {
  // A page's own canvases are far quicker on the CPU than on a GPU that the CPU emulates.
  const args = [
    ...(webgpu ? SOFTWARE_WEBGPU : SOFTWARE_WEBGL_ONLY),
    '--disable-accelerated-2d-canvas',
    '--disable-gpu-rasterization',
  ];
  return { executablePath: findChromium(), channel: 'chromium', args };
}
