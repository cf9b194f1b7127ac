import { boxOfPoints, diagonalOf, grown, overlaps, type Point } from '../geometry/box.js';
import { pointsOf } from '../geometry/points.js';
import { Bvh } from '../spatial/bvh.js';
import { chainCreases, endsOf, piecesOf, type Creases, type Segment } from './creases.js';
import type { Domain } from '../domain/domain.js';
import { surfaceCreases } from './surface-creases.js';
import type { SurfaceDomainData } from '../domain/surface/surface-domain.js';
import { commonSegment, foldsAmong, windingCreases } from './winding-creases.js';
import { WindingDomain } from '../domain/winding/winding-domain.js';
import type { WindingDomainData } from '../domain/winding/winding-field.js';
import { findPatches } from '../surface/patches.js';
import { trianglePoints } from '../surface/surface.js';

type Member = SurfaceDomainData | WindingDomainData;

/**
 * The creases of overlaid surfaces. Their own, and the curves where they cross, are cut at each
 * other; a piece stays if the overlay is seen to fold or to branch there.
 */
export function overlayCreases(
  members: Member[],
  domain: Domain,
  precision: number,
  featureAngle: number,
  size: number,
): Creases {
  const own = members.map((member) => ownCreases(member, featureAngle, size));
  const crossings = members.flatMap((member, i) =>
    members.slice(i + 1).flatMap((other) => segmentsBetween(member, other, precision)),
  );
  const candidates = [...own.flatMap(({ curves }) => curves.flatMap(piecesOf)), ...crossings];
  const folds = foldsAmong(candidates, domain, precision, featureAngle, true);
  const { corners, curves } = chainCreases(folds, featureAngle);
  const tips = own.flatMap(tipsOf).filter((tip) => !domain.isClear(...tip, precision));
  return { corners: Float64Array.from([...corners, ...tips.flat()]), curves };
}

function ownCreases(member: Member, featureAngle: number, size: number): Creases {
  // A small member is refined for, so its edges are no noise.
  const noise = Math.min(size, diagonalOf(member.bounds) / 4);
  if (member.kind === 'winding') {
    return windingCreases(member, new WindingDomain(member), featureAngle, noise);
  }
  const patches = findPatches(member, featureAngle, noise);
  return surfaceCreases(member, member.bvh, patches, featureAngle, noise);
}

function tipsOf({ corners, curves }: Creases): Point[] {
  const ends = new Set(endsOf(curves));
  return pointsOf(corners).filter((_, corner) => !ends.has(corner));
}

function segmentsBetween(one: Member, other: Member, precision: number): Segment[] {
  if (!overlaps(grown(one.bounds, precision), other.bounds)) return [];
  const bvh = new Bvh(other, other.bvh);
  const segments: Segment[] = [];
  for (let t = 0; 3 * t < one.triangles.length; t++) {
    const corners = trianglePoints(one, t);
    for (const u of bvh.inBox(grown(boxOfPoints(corners.flat()), precision))) {
      const segment = commonSegment(corners, trianglePoints(other, u), precision);
      if (segment) segments.push(segment);
    }
  }
  return segments;
}
