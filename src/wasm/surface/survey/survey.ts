import { openEnvelope } from '../reshape/envelope';
import { openFeatures } from '../reshape/features';
import { findFlatFaces, groupFacets } from './facets';
import { findInputRanks, findSingularRanks } from './ranks';
import { sampleSurface } from './samples';

/** Finds what reshaping must know of a whole surface, before that is cut into blocks. */
export function survey(sharpCosine: f64): void {
  openEnvelope(0);
  openFeatures(sharpCosine);
  groupFacets();
  findFlatFaces();
  findInputRanks(sharpCosine);
  findSingularRanks();
  sampleSurface();
}
