import { bucketsBy } from './buckets.js';
import { circumcentre, cornersOf, cross, dot, minus, norm, pointAt } from './vectors.js';

export function measureArea(vertices, triangles) {
  let area = 0;
  for (const triangle of triangles) {
    const [a, b, c] = triangle.map((index) => pointAt(vertices, index));
    area += norm(cross(minus(b, a), minus(c, a))) / 2;
  }
  return area;
}

/** Each edge counts once, however many tets share it. */
export function measureEdges({ vertices, tets }) {
  const vertexCount = vertices.length / 3;
  const cornersAt = bucketsBy(tets.length, vertexCount, (corner) => tets[corner]);
  const lastSeenFrom = new Int32Array(vertexCount).fill(-1);
  let count = 0;
  let sum = 0;
  let minEdge = Infinity;
  let maxEdge = 0;
  for (let from = 0; from < vertexCount; from++) {
    for (const corner of cornersAt(from)) {
      for (let other = 1; other < 4; other++) {
        const to = tets[corner ^ other];
        if (to < from || lastSeenFrom[to] === from) continue;
        lastSeenFrom[to] = from;
        const length = norm(minus(pointAt(vertices, to), pointAt(vertices, from)));
        count++;
        sum += length;
        minEdge = Math.min(minEdge, length);
        maxEdge = Math.max(maxEdge, length);
      }
    }
  }
  return { minEdge, meanEdge: sum / count, maxEdge };
}

function dihedralDegrees(normal, otherNormal) {
  const cosine = -dot(normal, otherNormal) / (norm(normal) * norm(otherNormal));
  return (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
}

export function measureTets(mesh) {
  const tetCount = mesh.tets.length / 4;
  const regionVolumes = {};
  let volume = 0;
  let maxRadius = 0;
  let maxRadiusEdge = 0;
  let minDihedral = 180;
  let maxDihedral = 0;
  let badAngles = 0;

  for (let tet = 0; tet < tetCount; tet++) {
    const [a, b, c, d] = cornersOf(mesh, tet);
    const ab = minus(b, a);
    const ac = minus(c, a);
    const ad = minus(d, a);
    const bc = minus(c, b);
    const bd = minus(d, b);
    const cd = minus(d, c);

    const tetVolume = dot(ab, cross(ac, ad)) / 6;
    const region = mesh.regions?.[tet] ?? 1;
    volume += tetVolume;
    regionVolumes[region] = (regionVolumes[region] ?? 0) + tetVolume;

    const radius = norm(circumcentre(ab, ac, ad));
    const shortest = Math.min(norm(ab), norm(ac), norm(ad), norm(bc), norm(bd), norm(cd));
    maxRadius = Math.max(maxRadius, radius);
    maxRadiusEdge = Math.max(maxRadiusEdge, radius / shortest);

    const outward = [cross(bc, bd), cross(ad, ac), cross(ab, ad), cross(ac, ab)];
    for (let i = 0; i < 3; i++) {
      for (let j = i + 1; j < 4; j++) {
        const angle = dihedralDegrees(outward[i], outward[j]);
        minDihedral = Math.min(minDihedral, angle);
        maxDihedral = Math.max(maxDihedral, angle);
        if (angle < 30 || angle > 150) badAngles++;
      }
    }
  }

  const badAngleShare = badAngles / (6 * tetCount);
  return {
    volume,
    regionVolumes,
    maxRadius,
    maxRadiusEdge,
    minDihedral,
    maxDihedral,
    badAngleShare,
  };
}
