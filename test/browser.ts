import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { unpackBundle } from './bundle.ts';

/** Keeps the page from the machine's own GPU, which Chrome on Windows and macOS would offer. */
const NO_GPU = ['--use-webgpu-adapter=swiftshader'];
const VULKAN = process.platform === 'linux' ? ['--enable-features=Vulkan', '--use-vulkan=swiftshader'] : [];
const SOFTWARE_WEBGPU = [...NO_GPU, ...VULKAN, '--enable-unsafe-webgpu', '--use-angle=swiftshader'];

/** The browser in CHROME_PATH; else the one that npm installed, which needs no root; else one on this machine. */
function findBrowser() {
  if (process.env.CHROME_PATH) return { executablePath: process.env.CHROME_PATH };
  const bundle = unpackBundle('chromium.br', 'swiftshader.tar.br', 'al2023.tar.br', 'fonts.tar.br');
  if (bundle) {
    // The machine may have neither the libraries nor any font.
    const fonts = join(bundle, 'own-fonts.conf');
    writeFileSync(
      fonts,
      '<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>',
    );
    return {
      executablePath: join(bundle, 'chromium'),
      own: { LD_LIBRARY_PATH: join(bundle, 'lib'), FONTCONFIG_FILE: fonts },
    };
  }
  const candidates = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  const executablePath = candidates.find(existsSync);
  return executablePath ? { executablePath } : { channel: 'chrome' };
}

export function launchBrowser({ webgpu }: { webgpu: boolean }) {
  const { own, ...where } = findBrowser();
  // The browser brings its own driver.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('VK_')));
  return chromium.launch({ ...where, env: { ...env, ...own }, args: webgpu ? SOFTWARE_WEBGPU : NO_GPU });
}
