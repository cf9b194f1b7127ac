// Tells creases and corners as the surface changes. A crease is judged by its present fold, so
// that two which cancel as they merge are gone.
import { MILD_CREASE, Rank } from '../../../kernel/surface-terms';
import { zeros } from '../../base/arrays';
import { IntList } from '../../base/int-list';
import { Licence } from './limits';
import {
  distance,
  first,
  foldCosine,
  labelOf,
  next,
  nextCorner,
  previousCorner,
  trialVertex,
  triangles,
  trianglesOn,
  vertices,
} from './surface';
import { dotAt } from '../vectors';

/** A crease that turns by more than 45° has a corner there, for gentle edits. */
const MILD_CORNER = Math.SQRT1_2;

/** What the topology alone says: borders and edges of three triangles or more are curves. */
export let singularRanks = zeros<u8>(0);
/** What the input says: a free vertex never gains a crease, and a corner is a tip. */
export let inputRanks = zeros<u8>(0);
/** The neighbours along the curve of the vertex that was last ranked. */
export const curveEnds = zeros<i32>(2);
/** The cosine of the feature angle. */
let sharp: f64;
const onEdge = new IntList();
/** For each neighbour of the vertex being ranked: its edge's first triangle, and their count. */
let firstOnEdge = zeros<i32>(0);
let countOnEdge = zeros<i32>(0);
let isCreased = zeros<u8>(0);
const neighbours = new IntList();

/** Makes room. The caller fills in both ranks. */
export function openFeatures(sharpCosine: f64): void {
  sharp = sharpCosine;
  singularRanks = zeros<u8>(trialVertex + 1);
  inputRanks = zeros<u8>(trialVertex + 1);
  firstOnEdge = zeros<i32>(trialVertex + 1);
  countOnEdge = zeros<i32>(trialVertex + 1);
  isCreased = zeros<u8>(trialVertex + 1);
}

export function isSingular(vertex: i32): bool {
  return singularRanks[vertex] !== Rank.Free;
}

export function isCrease(a: i32, b: i32, licence: Licence): bool {
  if (inputRanks[a] === Rank.Free || inputRanks[b] === Rank.Free) return false;
  if (trianglesOn(a, b, onEdge) !== 2) return true;
  return parts(onEdge.data[0], onEdge.data[1], a, b, licence);
}

function parts(t: i32, u: i32, a: i32, b: i32, licence: Licence): bool {
  if (licence === Licence.Free) return false;
  if (labelOf(t) !== labelOf(u)) return true;
  return foldCosine(t, u, a, b) < (licence === Licence.Gentle ? max(sharp, MILD_CREASE) : sharp);
}

/** A vertex is a corner where creases end, meet or turn sharply. */
export function rankOf(vertex: i32, licence: Licence): Rank {
  const given: i32 = inputRanks[vertex];
  if (given === Rank.Free) return Rank.Free;
  if (singularRanks[vertex] === Rank.Corner) return Rank.Corner;
  if (given === Rank.Corner && licence !== Licence.Free) return Rank.Corner;
  const creases = countCreases(vertex, licence);
  if (creases !== 2) return creases === 0 ? Rank.Free : Rank.Corner;
  if (licence === Licence.Free) return Rank.Curve;
  const least = licence === Licence.Gentle ? max(sharp, MILD_CORNER) : sharp;
  return turnCosine(vertex) < least ? Rank.Corner : Rank.Curve;
}

/** Of the curve through the vertex that was last ranked. */
export function turnCosine(vertex: i32): f64 {
  const lengths = distance(vertex, curveEnds[0]) * distance(vertex, curveEnds[1]);
  return -dotAt(vertices, 3 * vertex, 3 * curveEnds[0], 3 * curveEnds[1]) / lengths;
}

function countCreases(vertex: i32, licence: Licence): i32 {
  neighbours.length = 0;
  for (let corner = first[vertex]; corner >= 0; corner = next[corner]) {
    visitEdge(corner / 3, vertex, triangles[nextCorner(corner)], licence);
    visitEdge(corner / 3, vertex, triangles[previousCorner(corner)], licence);
  }
  let creases = 0;
  for (let i = 0; i < neighbours.length; i++) {
    const other = neighbours.data[i];
    if (countOnEdge[other] !== 2 || isCreased[other]) curveEnds[creases++ & 1] = other;
    countOnEdge[other] = 0;
  }
  return creases;
}

function visitEdge(t: i32, vertex: i32, other: i32, licence: Licence): void {
  if (inputRanks[other] === Rank.Free) return;
  countOnEdge[other] += 1;
  if (countOnEdge[other] === 1) {
    firstOnEdge[other] = t;
    neighbours.push(other);
  } else {
    isCreased[other] = u8(parts(t, firstOnEdge[other], vertex, other, licence));
  }
}

/** Call it before the edge ab is split at the vertex. */
export function noteSplit(vertex: i32, a: i32, b: i32): void {
  if (isCrease(a, b, Licence.Gentle)) inputRanks[vertex] = u8(Rank.Curve);
  if (trianglesOn(a, b, onEdge) !== 2) singularRanks[vertex] = u8(Rank.Curve);
}

export function noteCollapse(gone: i32, kept: i32): void {
  inputRanks[kept] = max(inputRanks[kept], inputRanks[gone]);
  singularRanks[kept] = max(singularRanks[kept], singularRanks[gone]);
}

/** A free edit may make a crease, or a border between labels, at any of these vertices. */
export function mayCrease(vertex: i32): void {
  inputRanks[vertex] = max(inputRanks[vertex], u8(Rank.Curve));
}
