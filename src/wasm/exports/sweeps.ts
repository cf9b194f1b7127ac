// Passes over all the tets of a block.
export { renumber } from '../base/numbering';
export { areAllPositive, tallyTets } from '../geometry/tally';
export { linkBlock, packBlock } from '../triangulation/blocks';
export { listResiduals } from '../triangulation/checksums';
export { findFaces } from '../triangulation/find-faces';
