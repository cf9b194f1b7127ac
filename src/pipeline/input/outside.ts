// The box round a body, in place of the body.
import type { Coordinator } from '../../../partition/coordinator.js';
import { IntList } from '../../base/arrays.js';
import { InputError, UsageError } from '../../base/errors.js';
import { openDomain } from '../../domain/open-domain.js';
import { regionsBeside } from '../../domain/surface/flipped-triangles.js';
import { volumeOf, type Box } from '../../geometry/box.js';
import { triangleArea } from '../../geometry/triangle.js';
import { SizeSources } from '../../sizing/grading.js';
import { boxSurface } from '../../surface/cut/outside.js';
import { findMarkers } from '../../surface/markers.js';
import { reachesFor } from '../../surface/repair/soup.js';
import type { Markers, TriangleSurface } from '../../surface/surface.js';
import { refuseIfTooLarge, TETS_PER_SQUARE } from '../plan/limits.js';
import type { PlanSettings } from '../plan/plan.js';
import { derivedSurface } from './derived.js';
import { isValidSurface, type LoadedDomain, type LoadedSurface } from './loaded.js';
import { concatenate } from './pieces.js';

const SIDE_NAMES = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'];
/** By default, the body's area is so many squares of its size. */
const BODY_SQUARES = 2000;
/** Far from the body, the box's volume is so many cubes of the size. */
const BOX_CUBES = 1000;
/** The graded tets round a body are about so many times those that touch it. */
const SHELLS = 4;

export interface Outside {
  input: LoadedSurface;
  /** The size on the body, which grows away from it. */
  plan: PlanSettings;
  sources: SizeSources;
  size: number | string;
}

export async function outsideOf(
  coordinator: Coordinator,
  body: LoadedDomain,
  box: Box,
  plan: PlanSettings,
): Promise<Outside> {
  if (!isValidSurface(body) || body.data.isSheet) throw refusal(body);
  const { outline, sources } = await outlineOf(body);
  const sides = boxSurface(box);
  const { vertices, triangles } = concatenate([outline, sides]);
  const { touch } = reachesFor(outline.vertices, Infinity);
  const cut = await coordinator.run('outside', { surface: { vertices, triangles }, box, touch });
  const wetted = cut.triangles.filter((_, at) => cut.tags[Math.floor(at / 3)] < sources.length);
  if (wetted.length === 0) {
    throw new InputError(
      `${body.name} has no surface within the bounds; it spans ${body.surface.bounds.join(',')}.`,
    );
  }

  const markers = markersOf(cut.tags, sources, findMarkers(body.surface, plan.sizes.featureAngle));
  const caps = body.caps ? concatenate([body.caps, sides]) : sides;
  const origin = {
    ...body,
    file: body.file ?? body,
    caps,
    regionNames: undefined,
    regionSizes: undefined,
  };
  const repairs = body.repairs ?? [];
  const { isMended } = body;
  const input = { ...derivedSurface(origin, cut, markers), repairs, isMended };
  return { input, ...gradedFrom({ vertices: cut.vertices, triangles: wetted }, box, plan) };
}

function refusal({ name, surface, joined }: LoadedDomain): Error {
  if (surface ?? joined) {
    return new InputError(`${name} could not be closed, so it has no outside; repair it first.`);
  }
  return new UsageError(
    'The option "outside" goes only with a surface; for a function, negate it instead.',
  );
}

/** The triangles between the solid and the void, facing the void. */
async function outlineOf({
  surface,
  data,
}: LoadedSurface): Promise<{ outline: TriangleSurface; sources: Int32Array }> {
  const regions = regionsBeside(surface, await openDomain(data), true);
  const [triangles, sources] = [new IntList(), new IntList()];
  for (let t = 0; 2 * t < regions.length; t++) {
    const isTurned = regions[2 * t] === 0;
    if (isTurned === (regions[2 * t + 1] === 0)) continue;
    const [a, b, c] = surface.triangles.subarray(3 * t, 3 * t + 3);
    triangles.push3(a, isTurned ? c : b, isTurned ? b : c);
    sources.push(t);
  }
  const outline = { vertices: surface.vertices, triangles: triangles.view() };
  return { outline, sources: sources.view() };
}

/** The box's sides follow the body's markers. */
function markersOf(tags: Int32Array, sources: Int32Array, body: Markers): Markers {
  const first =
    body.markerOf.reduce((a, b) => Math.max(a, b), Math.max(0, ...body.names.keys())) + 1;
  return {
    markerOf: tags.map((t) =>
      t < sources.length ? body.markerOf[sources[t]] : first + ((t - sources.length) >> 1),
    ),
    names: new Map([...body.names, ...SIDE_NAMES.map((name, i) => [first + i, name] as const)]),
  };
}

/** An expression holds everywhere, as it is given. */
function gradedFrom(body: TriangleSurface, box: Box, plan: PlanSettings): Omit<Outside, 'input'> {
  const sources = new SizeSources();
  let area = 0;
  for (let t = 0; 3 * t < body.triangles.length; t++) {
    area += triangleArea(body.vertices, body.triangles, t);
  }
  const far = Math.cbrt(volumeOf(box) / BOX_CUBES);
  const { size = Number(Math.min(far, Math.sqrt(area / BODY_SQUARES)).toPrecision(2)) } =
    plan.sizes;
  if (typeof size === 'string') return { plan, sources, size };
  refuseIfTooLarge((SHELLS * TETS_PER_SQUARE * area) / (size * size), 'size');
  if (size < far) sources.addSurface(body, size);
  return { plan: { ...plan, sizes: { ...plan.sizes, size: Math.max(size, far) } }, sources, size };
}
