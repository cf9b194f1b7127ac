// The kernel's module for surfaces. An instance serves one call, so each file keeps its state in
// variables, and JavaScript fills the arrays among them between its calls.
export { answers, asks, findPairs, openCrossings, pairs } from './crossings';
export {
  measuredTriangles,
  measureDeviation,
  measuredVertices,
  openMeasured,
  strayCount,
  strays,
} from './deviation';
export { openReference, referenceTriangles, referenceVertices } from './reference';
export { openBlock, reshape, stuck } from './reshape/block';
export { sides } from './reshape/collisions';
export {
  sampleCount,
  sampleEnds,
  sampleErrors,
  sampleLabels,
  sampleOwners,
} from './reshape/envelope';
export { inputRanks, singularRanks } from './reshape/features';
export { debts, pending } from './reshape/operations';
export { cell } from './reshape/referee';
export { setScales } from './reshape/scales';
export {
  faces,
  isOnPanel,
  isOuter,
  labels,
  linkSurface,
  measureAll,
  openSurface,
  planes,
  sources,
  triangleCount,
  triangles,
  vertexCount,
  vertices,
} from './reshape/surface';
export { thin } from './reshape/thinning';
export { facetCount, openFacets, rings } from './survey/facets';
export { survey } from './survey/survey';
export { hasTidyFacets } from './survey/tidiness';
export { listNodes, treeBoxes, treeLinks, treeOrder } from './tree-nodes';
export { distances, findDistances, occupied, openDistances } from './voxels/distance';
export {
  buildGrid,
  cellMembers,
  cellPlanes,
  cellRegions,
  cells,
  cellStarts,
  gridCounts,
  gridOrigin,
  openRegionMasks,
  regionMasks,
} from './voxels/grid';
