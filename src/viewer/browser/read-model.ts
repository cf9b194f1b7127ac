import type { Arrays, Model } from '../model.js';
import { byId } from './dom.js';

export async function readModel(): Promise<Model> {
  return {
    summary: JSON.parse(byId('summary').textContent),
    arrays: {
      positions: new Float32Array(await unpack('positions')),
      corners: new Int32Array(await unpack('corners')),
      regions: new Int32Array(await unpack('regions')),
      grades: new Int8Array(await unpack('grades')),
      sizes: new Uint8Array(await unpack('sizes')),
      diagonals: new Int32Array(await unpack('diagonals')),
      markedFaces: new Int32Array(await unpack('markedFaces')),
      markers: new Int32Array(await unpack('markers')),
    },
  };
}

function unpack(name: keyof Arrays): Promise<ArrayBuffer> {
  const elements = [...document.querySelectorAll(`[data-array="${name}"]`)];
  const packed = new Blob(elements.map((element) => decodeBase64(element.textContent)));
  return new Response(packed.stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
