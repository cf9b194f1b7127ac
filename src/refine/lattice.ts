import { longestSide, type Box } from '../geometry/box.js';

/** The mean edge of a body-centred cubic tet, for a cell of side 1. */
export const EDGE_PER_CELL = (2 + 2 * Math.sqrt(3)) / 6;

/**
 * A hierarchy of cubic cells. Level k has the side `cell / 2^k`, and each cell has two sites, a
 * quarter and three quarters along its diagonal: together, a body-centred cubic lattice.
 */
export interface Lattice {
  origin: [number, number, number];
  cell: number;
  /** The finest level in use. */
  depth: number;
}

/** The side has eight significant bits, so that all sites are exact and their ties are cheap. */
export function latticeFor(bounds: Box, cell: number, smallestCell: number): Lattice {
  const bit = 2 ** (Math.floor(Math.log2(cell)) - 7);
  const side = Math.round(cell / bit) * bit;
  const corner = (axis: number): number => (Math.floor(bounds[axis] / side) - 1) * side;
  return {
    origin: [corner(0), corner(1), corner(2)],
    cell: side,
    depth: Math.max(0, Math.ceil(Math.log2(side / smallestCell))),
  };
}

/**
 * Moves a box's sides outwards until no lattice tet has its centre on one. Centres lie at multiples
 * of a quarter cell, where rounding could give a tet to two leaves, or to none.
 */
export function clearOfCentres(lattice: Lattice, box: Box): Box {
  const step = lattice.cell / 2 ** (lattice.depth + 2);
  return box.map((side, i) => {
    const steps = (side - lattice.origin[i % 3]) / step - 0.5;
    return lattice.origin[i % 3] + ((i < 3 ? Math.floor(steps) : Math.ceil(steps)) + 0.5) * step;
  }) as Box;
}

/** The level, zero or negative, whose cells are at least as wide as the box. */
export function levelAround(lattice: Lattice, box: Box): number {
  return Math.min(0, -Math.ceil(Math.log2(longestSide(box) / lattice.cell)));
}
