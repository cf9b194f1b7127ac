// Makes one mesh of the layers and the tets within them.
import { IntList } from '../../base/arrays.js';
import { MeshingError } from '../../base/errors.js';
import { FaceMap } from '../../base/face-map.js';
import { measureMarkers, measureRegions } from '../../check/contents.js';
import { formatPoint } from '../../geometry/box.js';
import { gatherPoints, pointOf } from '../../geometry/points.js';
import { degreesOf, measureTets } from '../../geometry/quality.js';
import type { Boundary } from '../../layers/fans.js';
import type { Grown } from '../../layers/grow.js';
import { joined, split, withCounts } from '../../layers/shapes.js';
import { renumbered } from '../../surface/compact-surface.js';
import type { Elements, MeshSource } from '../../triangulation/mesh-source.js';
import type { Outcome } from '../finish/result.js';
import type { Figures } from '../report/reporting.js';

/** What the first mesh knew. */
interface Origin {
  boundary: Boundary;
  markerNames: Map<number, string>;
  regionNames?: Map<number, string>;
  figures: Figures;
}

export function joinLayers(grown: Grown, filled: Outcome, origin: Origin): Outcome {
  const { boundary, markerNames, regionNames } = origin;
  const rest = filled.result;
  const numbers = matchInnerSurface(grown, rest);
  const added = new IntList();
  const numbered = ({ nodes, tags }: Elements): Elements => ({
    nodes: nodes.map((node) => {
      if (numbers[node] >= 0) return numbers[node];
      added.push(node);
      return (numbers[node] = rest.vertexCount + added.length - 1);
    }),
    tags,
  });
  const marked = ({ nodes, tags }: Elements): Elements =>
    numbered({ nodes, tags: tags.map((t) => boundary.markers[t]) });
  const [prism, pyramid, tet] = [grown.prism, grown.pyramid, grown.tet].map(numbered);
  const [triangle, quad] = [grown.triangle, grown.quad].map(marked);
  const vertices = gatherPoints(grown.points, added.view(), 3, new Float64Array(3 * added.length));

  const result: MeshSource = {
    vertexCount: rest.vertexCount + added.length,
    tetCount: rest.tetCount + tet.tags.length,
    regionCounts: withCounts(rest.regionCounts, tet.tags),
    *vertexChunks() {
      yield* rest.vertexChunks();
      yield vertices;
    },
    *tetChunks() {
      yield* rest.tetChunks();
      yield { tets: tet.nodes, regions: tet.tags };
    },
    triangles: triangle.nodes,
    markers: triangle.tags,
    markerNames,
    regionNames,
    layers: { prism, pyramid, quad },
  };
  const { solids, boundaryError } = origin.figures;
  const figures = {
    ...withEndTets(filled.figures, rest.tetCount, grown),
    ...contentsOf(grown, origin),
    solids,
    boundaryError,
    prisms: prism.tags.length,
    pyramids: pyramid.tags.length,
    quads: quad.tags.length,
    layerCoverage: grown.coverage.share,
  };
  return { result, figures };
}

/**
 * The vertex of the tets that each point of the layers is, or -1. Refuses tets whose boundary is not
 * the layers' inner surface, facing the right way.
 */
function matchInnerSurface({ points, inner }: Grown, rest: Outcome['result']): Int32Array {
  const numbers = new Int32Array(points.length / 3);
  const { ids } = renumbered(inner.triangles, numbers);
  const inputVertices = rest.inputVertices!()!;
  numbers.fill(-1);
  ids.forEach((id, i) => (numbers[id] = inputVertices[i]));

  const faces = new FaceMap(rest.markers.length);
  const { triangles } = rest;
  for (let at = 0; at < triangles.length; at += 3) {
    faces.set(triangles[at], triangles[at + 1], triangles[at + 2], 0);
  }
  for (let at = 0; at < inner.triangles.length; at += 3) {
    const a = numbers[inner.triangles[at]];
    const b = numbers[inner.triangles[at + 1]];
    const c = numbers[inner.triangles[at + 2]];
    const isTop = at < 3 * inner.topCount;
    if (faces.get(a, c, b) >= 0 || (!isTop && faces.get(a, b, c) >= 0)) continue;
    const place = formatPoint(...pointOf(points, inner.triangles[at]));
    throw new MeshingError(
      `The mesh failed its check: the tets do not meet the layers near ${place}; try thinner layers.`,
    );
  }
  return numbers;
}

/** The tets in which columns end count among all tets. */
function withEndTets(figures: Figures, count: number, { points, tet }: Grown): Figures {
  if (tet.tags.length === 0) return figures;
  const own = measureTets(points, 3, tet.nodes);
  return {
    ...figures,
    meanEdge: (figures.meanEdge * count + own.edgeSum / 6) / (count + own.tets),
    minDihedral: Math.min(figures.minDihedral, degreesOf(own.mostCosine)),
    maxDihedral: Math.max(figures.maxDihedral, degreesOf(own.leastCosine)),
    dihedralHistogram: figures.dihedralHistogram.map((sum, bin) => sum + own.histogram[bin]),
  };
}

function contentsOf(
  grown: Grown,
  { boundary, markerNames, regionNames }: Origin,
): Pick<Figures, 'volume' | 'regions' | 'markers'> {
  const { nodes: triangles, tags } = joined(grown.triangle, split('quad', grown.quad));
  const markers = tags.map((t) => boundary.markers[t]);
  const sides = new Int32Array(2 * tags.length).map(
    (_, i) => boundary.regions[2 * tags[i >> 1] + (i & 1)],
  );
  const faces = { points: grown.points, triangles, regions: sides };
  const regions = measureRegions(faces, regionNames, 3);
  return {
    volume: regions.reduce((sum, { volume }) => sum + volume, 0),
    regions,
    markers: measureMarkers(grown.points, 3, triangles, markers, markerNames),
  };
}
