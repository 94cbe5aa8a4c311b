import { bitmapSize } from '../../export/svg/elements';
import { messageOf } from '../../model/errors';
import { tell } from '../state/notices';
import { usable } from '../widgets/painting';

export function svgBlob(svg: string): Blob {
  return new Blob([svg], { type: 'image/svg+xml' });
}

export async function toPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svgBlob(svg));
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(...bitmapSize(svg));
    usable(canvas.getContext('2d')).drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: 'image/png' });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/** Puts a text, or a picture that is still being made, on the clipboard. It throws if it cannot. */
export async function copy(what: string, contents: string | Promise<Blob>): Promise<void> {
  try {
    if (typeof contents === 'string') await navigator.clipboard.writeText(contents);
    else await navigator.clipboard.write([new ClipboardItem({ 'image/png': contents })]);
  } catch {
    // A picture that could not be made has a cause of its own.
    await contents;
    throw new Error('This page may not use the clipboard.');
  }
  tell(`Copied ${what}.`);
}

/** As `copy`, but a failure is told of in a notice. */
export function copyOut(what: string, contents: string | Promise<Blob>): Promise<void> {
  return copy(what, contents).catch((error) => tell(messageOf(error)));
}
