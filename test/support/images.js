// Images by formula, and the bytes of their files.
import { Buffer } from 'node:buffer';

/** `axes` holds the world's step for each index. */
export function imageOf(
  dimensions,
  valueAt,
  axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  origin = [0, 0, 0],
) {
  const [width, height, depth] = dimensions;
  const values = Array.from({ length: width * height * depth }, (_, n) => {
    const index = [n % width, Math.floor(n / width) % height, Math.floor(n / (width * height))];
    return valueAt(...placeOf({ axes, origin }, index));
  });
  return { dimensions, values, axes, origin };
}

export function placeOf({ axes, origin }, [i, j, k]) {
  return origin.map((start, n) => start + i * axes[0][n] + j * axes[1][n] + k * axes[2][n]);
}

/** `type` is as DataView names it. */
export function voxelBytes(values, type = 'Uint8', isLittle = true) {
  const width = type.replace(/\D+/, '') / 8;
  const bytes = Buffer.alloc(width * values.length);
  const view = new DataView(bytes.buffer);
  const convert = type.startsWith('Big') ? BigInt : Number;
  values.forEach((value, i) => view[`set${type}`](i * width, convert(value), isLittle));
  return bytes;
}

export const NIFTI_CODES = {
  Uint8: 2,
  Int16: 4,
  Int32: 8,
  Float32: 16,
  Float64: 64,
  Int8: 256,
  Uint16: 512,
  Uint32: 768,
  BigInt64: 1024,
  BigUint64: 1280,
};

/** `extra` holds further header fields, as [offset, type, values]. */
export function nifti(
  { dimensions, values, axes, origin },
  { type = 'Uint8', isLittle = true, version = 1, extra = [] } = {},
) {
  const sizes = [dimensions.length, ...dimensions];
  const sform = origin.flatMap((start, n) => [...axes.map((axis) => axis[n]), start]);
  const code = [NIFTI_CODES[type]];
  const fields =
    version === 1
      ? [
          [0, 'Int32', [348]],
          [40, 'Int16', sizes],
          [70, 'Int16', code],
          [108, 'Float32', [352]],
          [254, 'Int16', [1]],
          [280, 'Float32', sform],
        ]
      : [
          [0, 'Int32', [540]],
          [16, 'BigInt64', sizes],
          [12, 'Int16', code],
          [168, 'BigInt64', [544]],
          [348, 'Int32', [1]],
          [400, 'Float64', sform],
        ];
  const header = Buffer.alloc(version === 1 ? 352 : 544);
  header.write(`n+${version}`, version === 1 ? 344 : 4);
  for (const [offset, kind, numbers] of [...fields, ...extra]) {
    voxelBytes(numbers, kind, isLittle).copy(header, offset);
  }
  return Buffer.concat([header, voxelBytes(values, type, isLittle)]);
}

export function nrrd({ dimensions, axes, origin }, lines, body = '') {
  const header = [
    'NRRD0004',
    '# a comment',
    `dimension: ${dimensions.length}`,
    `sizes: ${dimensions.join(' ')}`,
    `space directions: ${axes.map((axis) => `(${axis})`).join(' ')}`,
    `space origin: (${origin})`,
    ...lines,
  ];
  return Buffer.concat([Buffer.from(`${header.join('\n')}\n\n`), Buffer.from(body)]);
}

export function inr({ dimensions, axes, origin }, lines, body) {
  const fields = [...'XYZ'].flatMap((name, n) => [
    `${name}DIM=${dimensions[n]}`,
    `V${name}=${axes[n][n]}`,
    `T${name}=${origin[n]}`,
  ]);
  const header = ['#INRIMAGE-4#{', ...fields, ...lines].join('\n').padEnd(252, '\n');
  return Buffer.concat([Buffer.from(`${header}##}\n`), body]);
}

export function metaImage({ dimensions, axes, origin }, lines, body = '') {
  const spacing = axes.map((axis) => Math.hypot(...axis));
  const header = [
    'ObjectType = Image',
    'NDims = 3',
    `TransformMatrix = ${axes.flatMap((axis, n) => axis.map((x) => x / spacing[n])).join(' ')}`,
    `Offset = ${origin.join(' ')}`,
    `ElementSpacing = ${spacing.join(' ')}`,
    `DimSize = ${dimensions.join(' ')}`,
    ...lines,
  ];
  return Buffer.concat([Buffer.from(`${header.join('\n')}\n`), Buffer.from(body)]);
}

/** A 3D Slicer segmentation of 4 × 1 × 1 voxels. Each segment is [name, layer, value]. */
export function layeredNrrd(layers, segments) {
  const header = [
    ...['NRRD0004', 'type: uchar', 'dimension: 4', `sizes: ${layers.length} 4 1 1`],
    ...['space directions: none (1,0,0) (0,1,0) (0,0,1)', 'kinds: list domain domain domain'],
    'encoding: raw',
    ...segments.flatMap(([name, layer, value], i) => [
      `Segment${i}_Name:=${name}`,
      ...(value ? [`Segment${i}_Layer:=${layer}`, `Segment${i}_LabelValue:=${value}`] : []),
    ]),
  ];
  const voxels = [0, 1, 2, 3].flatMap((voxel) => layers.map((layer) => layer[voxel]));
  return Buffer.concat([Buffer.from(`${header.join('\n')}\n\n`), Buffer.from(voxels)]);
}
