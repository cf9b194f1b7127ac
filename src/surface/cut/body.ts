import type { Box } from '../../geometry/box.js';

/** Triangles of one part that bound a solid or a cavity together, or are a sheet. */
export interface Body {
  /**
   * A closed body faces outward, and holds what it winds round. An enclosure has walls that branch,
   * and holds what they shut off from the outside.
   */
  kind: 'closed' | 'enclosure' | 'sheet';
  /** The file or named body that it belongs to. */
  part: number;
  box: Box;
  volume: number;
  /** How it faced in the file. */
  facesInward: boolean;
  /** Whether its caps span too much of it to be mere holes. */
  isLoose: boolean;
  /** If it is a cavity: the bodies that it is taken out of. */
  hollows: number[];
}
