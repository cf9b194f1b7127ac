// A labelled image in a typed array: an egg with its yolk. Writes image.vtu.
import { meshToFile } from 'octetra';

const [OUTSIDE, WHITE, YOLK] = [0, 1, 2];
const SIDE = 32;

function labelAt(i, j, k) {
  const distance = Math.hypot(i - SIDE / 2, j - SIDE / 2, k - SIDE / 2);
  if (distance < 7) return YOLK;
  return distance < 14 ? WHITE : OUTSIDE;
}

// The first index runs fastest.
const data = new Uint8Array(SIDE ** 3);
for (let k = 0; k < SIDE; k++) {
  for (let j = 0; j < SIDE; j++) {
    for (let i = 0; i < SIDE; i++) data[i + SIDE * (j + SIDE * k)] = labelAt(i, j, k);
  }
}
const image = { data, dimensions: [SIDE, SIDE, SIDE], spacing: [1, 1, 1.3] };

const { tets, volume } = await meshToFile({ image }, 'image.vtu', { size: 2 });
console.log(`image.vtu: ${tets} tets, volume ${volume.toFixed(0)}`);
