// Sees to it that each label and component of an image is in the mesh, or in a warning.
import type { Component } from '../../domain/image/components.js';
import { meshedComponents, type Segmentation } from '../../domain/image/segmentation.js';
import { centreOf, formatPoint } from '../../geometry/box.js';
import { determinantOf, mapPoint } from '../../geometry/image.js';
import { regionVolumes, type MeshFaces } from '../../surface/mesh-faces.js';

/** A label whose volume is off by more than this share is reported. */
const VOLUME_ERROR = 0.1;

export function imageWarnings(segmentation: Segmentation, faces: Required<MeshFaces>): string[] {
  const { components, frame } = segmentation;
  const isMeshed = meshedComponents(segmentation, faces);
  const volumes = regionVolumes(faces);
  const voxelVolume = Math.abs(determinantOf(frame));
  const labels = new Map<number, { voxels: number; lost: Component[] }>();
  components.forEach((component, index) => {
    if (component.label === 0) return;
    const tally = labels.get(component.label) ?? { voxels: 0, lost: [] };
    labels.set(component.label, tally);
    tally.voxels += component.voxels;
    if (!isMeshed[index]) tally.lost.push(component);
  });

  const warnings: string[] = [];
  const distorted: string[] = [];
  for (const [label, { voxels, lost }] of [...labels].sort(([a], [b]) => a - b)) {
    if (lost.length > 0) warnings.push(describeLoss(segmentation, lost));
    const share = (volumes.get(label) ?? 0) / (voxels * voxelVolume);
    if (share > 0 && Math.abs(share - 1) > VOLUME_ERROR) {
      distorted.push(`label ${label} has ${Math.round(100 * share)}%`);
    }
  }
  if (distorted.length > 0) {
    warnings.push(
      `Of the volume of its voxels, ${distorted.join(', ')}; a smaller size follows small or thin parts more closely.`,
    );
  }
  return warnings;
}

function describeLoss({ frame }: Segmentation, lost: Component[]): string {
  const { label, voxels, box } = lost.reduce((a, b) => (b.voxels > a.voxels ? b : a));
  const place = formatPoint(...mapPoint(frame, ...centreOf(box)));
  const parts = lost.length === 1 ? 'a part' : `${lost.length} parts, the largest`;
  return `Label ${label} lost ${parts} of ${voxels} ${voxels === 1 ? 'voxel' : 'voxels'} near ${place}; choose a smaller size to keep what is so small or thin.`;
}
