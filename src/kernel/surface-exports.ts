// Written by scripts/build-kernel.js. Do not edit.
export interface KernelExports {
  findPairs(): number;
  openCrossings(): void;
  measureDeviation(spacing: number, limit: number): number;
  openMeasured(vertexCount: number, triangleCount: number): void;
  openReference(vertexCount: number, triangleCount: number): void;
  openBlock(sampleCount: number, sharpCosine: number): void;
  reshape(spareDepth: number): void;
  setScales(givenSize: number, givenTolerance: number, givenNoise: number, wasMended: number): void;
  linkSurface(fixed: number): void;
  measureAll(): void;
  openSurface(givenVertices: number, givenTriangles: number, spareVertices: number): void;
  thin(reach: number): number;
  openFacets(): void;
  survey(sharpCosine: number): void;
  hasTidyFacets(minAngle: number): number;
  listNodes(): number;
  findDistances(rowLength: number, layerLength: number): void;
  openDistances(cellCount: number): void;
  buildGrid(cellSide: number): number;
  openRegionMasks(): void;
}
export type KernelVariable =
  | 'answers'
  | 'asks'
  | 'pairs'
  | 'measuredTriangles'
  | 'measuredVertices'
  | 'strayCount'
  | 'strays'
  | 'referenceTriangles'
  | 'referenceVertices'
  | 'stuck'
  | 'sides'
  | 'sampleCount'
  | 'sampleEnds'
  | 'sampleErrors'
  | 'sampleLabels'
  | 'sampleOwners'
  | 'inputRanks'
  | 'singularRanks'
  | 'debts'
  | 'pending'
  | 'cell'
  | 'faces'
  | 'isOnPanel'
  | 'isOuter'
  | 'labels'
  | 'planes'
  | 'sources'
  | 'triangleCount'
  | 'triangles'
  | 'vertexCount'
  | 'vertices'
  | 'facetCount'
  | 'rings'
  | 'treeBoxes'
  | 'treeLinks'
  | 'treeOrder'
  | 'distances'
  | 'occupied'
  | 'cellMembers'
  | 'cellPlanes'
  | 'cellRegions'
  | 'cells'
  | 'cellStarts'
  | 'gridCounts'
  | 'gridOrigin'
  | 'regionMasks';
