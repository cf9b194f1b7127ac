// Colours are 0xRRGGBB, in sRGB.

const GROUPS = [
  0x5fb0f0, 0xf6a04d, 0x6fcf97, 0xee6f7b, 0xb497f0, 0xf2d65c, 0x4fd1cf, 0xf09ad0, 0xb9c46a,
  0xc99f7d,
];
/** Each further round of them is drawn towards one of these, so that neighbours rarely match. */
const TINTS = [0x203070, 0x803010, 0x106040];

/** From 0° to 60°. Red to blue, after ColorBrewer's RdYlBu, suits the colour-blind. */
export const QUALITY_RAMP = [0xd7302b, 0xfc8d59, 0xfee9a0, 0xa5d3e6, 0x4f8fd0];
const BEST_GRADE = 60;
/** From fine to coarse, after viridis. */
export const SIZE_RAMP = [0xfde725, 0x5ec962, 0x21918c, 0x3b528b, 0x5c2a84];

export const INVALID_COLOUR = 0xff2bd6;
export const SELECTED_COLOUR = 0xffffff;

/** Of a region or a marker. */
export function groupColour(index: number): number {
  const round = Math.floor(index / GROUPS.length) % (TINTS.length + 1);
  const colour = GROUPS[index % GROUPS.length];
  return round === 0 ? colour : mixed(colour, TINTS[round - 1], 0.45);
}

export function gradeColour(degrees: number): number {
  return degrees < 0 ? INVALID_COLOUR : rampColour(QUALITY_RAMP, degrees / BEST_GRADE);
}

/** `share` runs from 0 to 1. */
export function rampColour(ramp: number[], share: number): number {
  const place = Math.min(share, 1) * (ramp.length - 1);
  return mixed(ramp[Math.floor(place)], ramp[Math.ceil(place)], place % 1);
}

function mixed(from: number, to: number, share: number): number {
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
