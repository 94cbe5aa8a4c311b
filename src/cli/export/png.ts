import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { bitmapSize } from '../../export/svg/elements';

const SCRIPTS = ['latin', 'latin-ext', 'greek', 'cyrillic', 'cyrillic-ext', 'vietnamese'];

/** In the editor's own font, so that the picture is the same on every machine. */
export async function toPng(svg: string): Promise<Uint8Array> {
  const read = (path: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(path));
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await initWasm(new Uint8Array(read('@resvg/resvg-wasm/index_bg.wasm')));
  const fontBuffers = SCRIPTS.map((script) =>
    read(`@fontsource-variable/inter/files/inter-${script}-wght-normal.woff2`),
  );
  return new Resvg(svg, { font: { fontBuffers }, fitTo: { mode: 'width', value: bitmapSize(svg)[0] } })
    .render()
    .asPng();
}
