import { zeros } from '../../base/arrays';
import { openCollisions } from './collisions';
import { linkEnvelope, openEnvelope } from './envelope';
import { openFeatures } from './features';
import { POOR_SHAPE } from './limits';
import { flaggedCorners, isStuck, openNeedles } from './needles';
import { openOperations, Pending, pending, wake } from './operations';
import { openReferee } from './referee';
import { runRounds } from './rounds';
import {
  areas,
  hasRoomFor,
  isAlive,
  isOnRim,
  MAX_HEIRS,
  shapes,
  trialTriangle,
  triangleCount,
  triangles,
  vertexCount,
} from './surface';
import { isPending, openSweeps } from './sweeps';
import { setClearingVolume } from './clearance';
import { setWideningVolume } from './widening';

/** After `reshape`: the narrow triangles that no edit could mend. */
export let stuck = zeros<u8>(0);

/** Makes room for all that reshaping needs beside the surface and the reference. */
export function openBlock(sampleCount: i32, sharpCosine: f64): void {
  openEnvelope(sampleCount);
  openFeatures(sharpCosine);
  openCollisions();
  openReferee();
  openOperations();
  openSweeps();
  openNeedles();
  stuck = zeros<u8>(trialTriangle);
}

/** Works from the pending vertices, and leaves pending those that the rim or the budget held back. */
export function reshape(spareDepth: f64): void {
  linkEnvelope();
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (pending[vertex]) wake(vertex);
  }
  let area: f64 = 0;
  for (let t = 0; t < triangleCount; t++) {
    if (isPending(t, Pending.Ever)) area += areas[t] / 2;
  }
  setClearingVolume(spareDepth * area);
  setWideningVolume(spareDepth * area);
  runRounds();

  const isSpent = !hasRoomFor(MAX_HEIRS);
  const deferred = zeros<u8>(vertexCount);
  for (let t = 0; t < triangleCount; t++) {
    if (!isAlive(t)) continue;
    stuck[t] = u8(isStuck(t));
    const isHeldBack = flaggedCorners(t, isOnRim) > 0 || (isSpent && shapes[t] < POOR_SHAPE);
    if (!isHeldBack || !isPending(t, Pending.Ever)) continue;
    for (let corner = 3 * t; corner < 3 * t + 3; corner++) deferred[triangles[corner]] = 1;
  }
  for (let vertex = 0; vertex < vertexCount; vertex++) pending[vertex] = deferred[vertex];
}
