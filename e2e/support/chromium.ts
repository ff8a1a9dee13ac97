import type { LaunchOptions } from '@playwright/test';
import { findChromium } from '../../scripts/chromium.ts';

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

export function launchOptions(webgpu: boolean): LaunchOptions {
  // A page's own canvases are far quicker on the CPU than on a GPU that the CPU emulates.
  const args = [
    ...(webgpu ? SOFTWARE_WEBGPU : SOFTWARE_WEBGL_ONLY),
    '--disable-accelerated-2d-canvas',
    '--disable-gpu-rasterization',
  ];
  return { executablePath: findChromium(), args };
}
