// Colours are 0xRRGGBB, in sRGB.

const REGIONS = [
  0x5fb0f0, 0xf6a04d, 0x6fcf97, 0xee6f7b, 0xb497f0, 0xf2d65c, 0x4fd1cf, 0xf09ad0, 0xb9c46a,
  0xc99f7d,
];

/** At 0°, 15°, 30°, 45° and 60°. Red to blue, after ColorBrewer's RdYlBu, suits the colour-blind. */
export const RAMP = [0xd7302b, 0xfc8d59, 0xfee9a0, 0xa5d3e6, 0x4f8fd0];
const RAMP_STEP = 15;

export const INVALID_COLOUR = 0xff2bd6;

export function regionColour(index: number): number {
  return REGIONS[index % REGIONS.length];
}

export function gradeColour(degrees: number): number {
  if (degrees < 0) return INVALID_COLOUR;
  const place = Math.min(degrees / RAMP_STEP, RAMP.length - 1);
  const from = RAMP[Math.floor(place)];
  const to = RAMP[Math.ceil(place)];
  const share = place % 1;
  let colour = 0;
  for (let shift = 0; shift < 24; shift += 8) {
    const channel = (1 - share) * ((from >> shift) & 255) + share * ((to >> shift) & 255);
    colour |= Math.round(channel) << shift;
  }
  return colour;
}

export function cssColour(colour: number): string {
  return `#${colour.toString(16).padStart(6, '0')}`;
}
