import type { Page } from '@playwright/test';
import { build, type Rolldown } from 'vite';

/** Never contacted: the page's requests are answered in place. It makes a secure context. */
const ORIGIN = 'http://localhost';

/** Calls a function that the module exports, in the page. Arguments and results are copied. */
export type RemoteModule<Module> = <Name extends keyof Module & string>(
  name: Name,
  ...args: Module[Name] extends (...args: infer Args) => unknown ? Args : never
) => Promise<Module[Name] extends (...args: never) => infer Result ? Awaited<Result> : never>;

const bundles = new Map<string, Promise<string>>();

/** Bundles a module of this repository, shaders and all, and loads it into an empty page. */
export async function loadInPage<Module>(page: Page, entry: string): Promise<RemoteModule<Module>> {
  if (!bundles.has(entry)) bundles.set(entry, bundle(entry));
  const code = await bundles.get(entry);
  const url = `${ORIGIN}/module.js`;
  await page.route(`${ORIGIN}/**`, (route) =>
    route.request().url() === url
      ? route.fulfill({ contentType: 'text/javascript', body: code })
      : route.fulfill({ contentType: 'text/html', body: '<!doctype html>' }),
  );
  await page.goto(ORIGIN);
  return (name, ...args) =>
    page.evaluate(`import('${url}').then((module) => module.${name}(...${JSON.stringify(args)}))`);
}

async function bundle(entry: string): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    build: {
      write: false,
      minify: false,
      lib: { entry, formats: ['es'] },
      rolldownOptions: { output: { codeSplitting: false } },
    },
  })) as Rolldown.RolldownOutput[];
  return output[0].code;
}
