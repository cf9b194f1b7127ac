// Finds the faces that the page colours by marker, and what a click on each of them says.
import { power } from '../base/power.js';
import { IntList } from '../base/arrays.js';
import { FaceMap } from '../base/face-map.js';
import { measureMarkers, type MarkerFacts } from '../check/contents.js';
import { type Box, diagonalOf, emptyBox, include } from '../geometry/box.js';
import { DEFAULT_FEATURE_ANGLE } from '../pipeline/settings.js';
import { linked } from '../surface/edge-rings.js';
import { findPatches } from '../surface/patches.js';
import { linkFaces } from '../triangulation/neighbours.js';
import type { Arrays, Marker } from './model.js';
import type { Cells } from './read-cells.js';

/** A part whose mean normal is longer than this is flat. */
const FLAT = 1 - 1e-6;
/** In a flat part's diagonals: how far beyond it a test reaches. */
const MARGIN = 1e-3;

interface MarkedFaces extends Pick<Arrays, 'markedFaces' | 'markers'> {
  list: Marker[];
}

/** Faces, each with its marker, and whether it is on a volume's boundary. */
interface Found {
  faces: Int32Array;
  ids: Int32Array;
  isOuter: Uint8Array;
}

export function markFaces(cells: Cells): MarkedFaces {
  const { vertices, triangles, markers, markerNames } = cells;
  const { faces, ids, isOuter } = cells.cornersPerCell === 4 ? facesOfTets(cells) : facesOf(cells);
  const marked = measureMarkers(vertices, 3, triangles, markers, markerNames);

  // A file's triangles may face either way, so normals are taken from the tets.
  const outer = ids.map((_, i) => i).filter((i) => isOuter[i]);
  const cornersOf = (chosen: Int32Array): Int32Array =>
    new Int32Array(3 * chosen.length).map(
      (_, k) => cells.corners[faces[chosen[Math.floor(k / 3)]] ^ ((k % 3) + 1)],
    );
  const outward = measureMarkers(
    vertices,
    3,
    cornersOf(outer),
    outer.map((i) => ids[i]),
  );
  const normals = new Map(outward.map((facts) => [facts.id, flatNormalOf(facts)]));
  const list: Marker[] = marked.map(({ id, name, area, centre }) => ({
    id,
    name: name === `boundary_${id}` ? undefined : name,
    area,
    centre,
    normal: normals.get(id),
    test: `marker==${id}`,
  }));
  const indexOf = new Map(marked.map(({ id }, index) => [id, index]));
  const indices = ids.map((id) => indexOf.get(id) ?? -1);

  const unmarked = outer.filter((i) => ids[i] === 0);
  const { partOf, parts } = partsBetweenCreases(vertices, cornersOf(unmarked));
  unmarked.forEach((i, t) => (indices[i] = list.length + partOf[t]));
  return { markedFaces: faces, markers: indices, list: list.concat(parts) };
}

function facesOf({ markers }: Cells): Found {
  const faces = markers.map((_, t) => 4 * t).filter((_, t) => markers[t] !== 0);
  return { faces, ids: markers.filter(Boolean), isOuter: new Uint8Array(faces.length) };
}

/** Those that the file lists, and those on the boundary. */
function facesOfTets({ vertices, corners, triangles, markers }: Cells): Found {
  const listed = new FaceMap(2 * markers.length);
  const isListed = new Uint8Array(vertices.length / 3);
  markers.forEach((_, t) => {
    const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
    listed.set(a, b, c, t);
    listed.set(a, c, b, t);
    isListed[a] = isListed[b] = isListed[c] = 1;
  });
  const twins = new Int32Array(corners.length);
  linkFaces(corners, isListed.length, twins);
  const faces = new IntList();
  const ids = new IntList();
  for (let face = 0; face < corners.length; face++) {
    const t = isListed[corners[face ^ 1]] ? listed.getAt(corners, face) : -1;
    const id = t < 0 ? 0 : markers[t];
    if (id === 0 && twins[face] >= 0) continue;
    faces.push(face);
    ids.push(id);
  }
  const isOuter = Uint8Array.from(faces.view(), (face) => Number(twins[face] < 0));
  return { faces: faces.copy(), ids: ids.view(), isOuter };
}

function partsBetweenCreases(
  vertices: Float64Array,
  triangles: Int32Array,
): { partOf: Int32Array; parts: Marker[] } {
  const partOf = findPatches(linked({ vertices, triangles }), DEFAULT_FEATURE_ANGLE, 0).patchOf;
  const measured = measureMarkers(
    vertices,
    3,
    triangles,
    partOf.map((part) => part + 1),
  );
  const boxes = measured.map(emptyBox);
  triangles.forEach((vertex, corner) => {
    const box = boxes[partOf[Math.floor(corner / 3)]];
    include(box, vertices[3 * vertex], vertices[3 * vertex + 1], vertices[3 * vertex + 2]);
  });
  const parts = measured.map((facts, part) => {
    const normal = flatNormalOf(facts);
    const { area, centre } = facts;
    return { area, centre, normal, test: normal && testOfFlatPart(facts, boxes[part]) };
  });
  return { partOf, parts };
}

function flatNormalOf({ normal }: MarkerFacts): Marker['normal'] {
  return Math.hypot(...normal) > FLAT ? normal : undefined;
}

/** What faces as the part does and lies in its plane, within its box. */
function testOfFlatPart({ normal, centre }: MarkerFacts, box: Box): string {
  const margin = MARGIN * diagonalOf(box);
  const step = power(10, Math.floor(Math.log10(margin)));
  const rounded = (value: number): number =>
    Number((step * Math.round(value / step)).toPrecision(15));
  const along = (prefix: string, origin = [0, 0, 0]): string =>
    normal
      .map((value, k) => {
        const factor = Number(value.toFixed(6));
        const variable = origin[k] ? `(${'xyz'[k]}-${origin[k]})` : prefix + 'xyz'[k];
        return factor === 0 ? '' : `+${factor}*${variable}`;
      })
      .join('')
      .replace(/\+-/g, '-')
      .replace(/--/g, '+')
      .replace(/([+-])1\*/g, '$1')
      .replace(/^\+/, '');
  const isSlanted = normal.every((value) => Math.abs(value) < FLAT);
  const inPlane = `abs(${along('', centre.map(rounded))})<${rounded(2 * margin)}`;
  const inBox = [...'xyz'].map(
    (axis, k) => `${axis}>${rounded(box[k] - margin)} && ${axis}<${rounded(box[k + 3] + margin)}`,
  );
  return [`${along('n')}>0.999`, ...(isSlanted ? [inPlane] : []), ...inBox].join(' && ');
}
