// Reads a picture, and keeps a copy that is small enough to save with the scenario.
import { refuseWith } from '../../scenario/errors';
import { LIMITS } from '../../scenario/limits';

export interface Picture {
  image: string;
  /** These count the pixels of the file, which a world file refers to. The copy may have fewer. */
  width: number;
  height: number;
  isShrunk: boolean;
}

export const LARGEST_PICTURE = { bytes: 50e6, side: 4096 };

function encoded(bitmap: ImageBitmap, scale: number): string {
  const [width, height] = [bitmap.width, bitmap.height].map((side) => Math.max(1, Math.round(scale * side)));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d')!;
  context.fillStyle = '#fff';
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = 'high';
  context.drawImage(bitmap, 0, 0, width, height);
  // A browser that cannot write WebP gives a PNG instead, which is far larger than a JPEG.
  const webp = canvas.toDataURL('image/webp', 0.85);
  return webp.startsWith('data:image/webp') ? webp : canvas.toDataURL('image/jpeg', 0.85);
}

/** Takes away pixels until the address is short enough, and then frees the bitmap. */
function encodedWithin(bitmap: ImageBitmap, characters: number): Pick<Picture, 'image' | 'isShrunk'> {
  let scale = Math.min(1, LARGEST_PICTURE.side / Math.max(bitmap.width, bitmap.height));
  let image = encoded(bitmap, scale);
  while (image.length > characters) {
    scale *= 0.9 * Math.sqrt(characters / image.length);
    image = encoded(bitmap, scale);
  }
  bitmap.close();
  return { image, isShrunk: scale < 1 };
}

/** The copy is drawn afresh, so it has none of a photograph's hidden data, such as where it was taken. */
export async function readPicture(file: File): Promise<Picture> {
  if (file.size > LARGEST_PICTURE.bytes)
    refuseWith(
      '',
      `It is over the limit of ${LARGEST_PICTURE.bytes / 1e6} MB for a picture. Crop it, or save it smaller.`,
    );
  const bitmap = await createImageBitmap(file).catch(() =>
    refuseWith('', 'It is damaged, or of a kind that this browser cannot show. Save it as a PNG or a JPEG.'),
  );
  const { width, height } = bitmap;
  return { ...encodedWithin(bitmap, LIMITS.pictureCharacters), width, height };
}

async function decoded(image: string): Promise<HTMLImageElement> {
  const element = Object.assign(new Image(), { src: image });
  await element.decode().catch(() => refuseWith('', 'The picture is damaged.'));
  return element;
}

export async function pictureFrom(image: string): Promise<Picture> {
  const { naturalWidth: width, naturalHeight: height } = await decoded(image);
  return { image, width, height, isShrunk: false };
}

/** Gives a copy of a picture's address that has at most so many characters. */
export const shrunkTo = async (image: string, characters: number): Promise<string> =>
  encodedWithin(await createImageBitmap(await decoded(image)), characters).image;
