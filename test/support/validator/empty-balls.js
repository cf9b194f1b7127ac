import { insphere } from 'robust-predicates';
import { conflictSign } from '../exact-signs.js';
import { bucketsBy } from './buckets.js';
import { circumcentre, cornersOf, cross, dot, minus, norm, pointAt } from './vectors.js';

const AXES = ['x', 'y', 'z'];

/** The vertices in a uniform grid, with about one to a cell. */
class VertexGrid {
  constructor(vertices) {
    this.points = Array.from({ length: vertices.length / 3 }, (_, i) => pointAt(vertices, i));
    this.side = Math.ceil(Math.cbrt(this.points.length));
    this.min = {};
    this.max = {};
    for (const axis of AXES) {
      this.min[axis] = this.points.reduce((low, point) => Math.min(low, point[axis]), Infinity);
      this.max[axis] = this.points.reduce((high, point) => Math.max(high, point[axis]), -Infinity);
    }
    const verticesIn = bucketsBy(this.points.length, this.side ** 3, (vertex) =>
      this.#cell(...AXES.map((axis) => this.#step(this.points[vertex][axis], axis))),
    );
    this.cells = Array.from({ length: this.side ** 3 }, (_, cell) => [...verticesIn(cell)]);
  }

  #step(value, axis) {
    const share = (value - this.min[axis]) / (this.max[axis] - this.min[axis] || 1);
    return Math.max(0, Math.min(this.side - 1, Math.floor(share * this.side)));
  }

  #cell(i, j, k) {
    return (i * this.side + j) * this.side + k;
  }

  /** A vertex that passes `test`, from the cells within `reach` of `centre`. */
  find(centre, reach, test) {
    const low = AXES.map((axis) => this.#step(centre[axis] - reach, axis));
    const high = AXES.map((axis) => this.#step(centre[axis] + reach, axis));
    for (let i = low[0]; i <= high[0]; i++) {
      for (let j = low[1]; j <= high[1]; j++) {
        for (let k = low[2]; k <= high[2]; k++) {
          const found = this.cells[this.#cell(i, j, k)].find(test);
          if (found !== undefined) return found;
        }
      }
    }
    return undefined;
  }
}

/** A ball that surely holds the circumball: all of space, for a tet too flat to trust rounding. */
function searchBall(a, b, c, d) {
  const [u, v, w] = [minus(b, a), minus(c, a), minus(d, a)];
  const longest = Math.max(norm(u), norm(v), norm(w));
  if (!(dot(u, cross(v, w)) > 1e-9 * longest ** 3)) return { centre: a, reach: Infinity };
  const offset = circumcentre(u, v, w);
  return {
    centre: { x: a.x + offset.x, y: a.y + offset.y, z: a.z + offset.z },
    reach: 1.001 * norm(offset) + 4 * Number.EPSILON * norm(a),
  };
}

function isStrictlyInside(a, b, c, d, p) {
  // prettier-ignore
  return insphere(a.x, a.y, a.z, b.x, b.y, b.z, c.x, c.y, c.z, d.x, d.y, d.z, p.x, p.y, p.z) > 0;
}

/** Tests all vertices: in a domain that is not convex, testing the neighbours is not enough. */
export function checkEmptyBalls(mesh, faults) {
  const grid = new VertexGrid(mesh.vertices);
  for (let tet = 0; tet < mesh.tets.length / 4; tet++) {
    const own = mesh.tets.slice(4 * tet, 4 * tet + 4);
    const [a, b, c, d] = cornersOf(mesh, tet);
    const { centre, reach } = searchBall(a, b, c, d);
    const intruder = grid.find(centre, reach, (vertex) => {
      const point = grid.points[vertex];
      if (norm(minus(point, centre)) > reach || own.includes(vertex)) return false;
      return isStrictlyInside(a, b, c, d, point);
    });
    if (intruder !== undefined) {
      faults.add('occupied circumball', `vertex ${intruder} is in the ball of tet ${tet}`);
    }
  }
}

/** The same for a mesh with `weights`, by the exact power test. */
export function checkRegular(mesh, faults) {
  const { weights } = mesh;
  const grid = new VertexGrid(mesh.vertices);
  const heaviest = weights.reduce((most, weight) => Math.max(most, weight), 0);
  const lifted = (vertex) => [...AXES.map((axis) => grid.points[vertex][axis]), weights[vertex]];
  for (let tet = 0; tet < mesh.tets.length / 4; tet++) {
    const own = [...mesh.tets.slice(4 * tet, 4 * tet + 4)];
    const { centre, squared } = searchSphere(
      cornersOf(mesh, tet),
      own.map((v) => weights[v]),
    );
    const intruder = grid.find(centre, Math.sqrt(squared + heaviest), (vertex) => {
      if (own.includes(vertex)) return false;
      if (norm(minus(grid.points[vertex], centre)) ** 2 - weights[vertex] > squared) return false;
      return conflictSign(...own.map(lifted), lifted(vertex)) > 0;
    });
    if (intruder !== undefined) {
      faults.add('occupied orthosphere', `vertex ${intruder} is in conflict with tet ${tet}`);
    }
  }
}

/** The orthosphere's centre, and a little more than its squared radius. */
function searchSphere([a, ...others], [weight, ...otherWeights]) {
  const edges = others.map((point) => minus(point, a));
  const normals = edges.map((_, i) => cross(edges[(i + 1) % 3], edges[(i + 2) % 3]));
  const volume = dot(edges[0], normals[0]);
  const longest = Math.max(...edges.map(norm));
  if (!(volume > 1e-6 * longest ** 3)) return { centre: a, squared: Infinity };
  const centre = { ...a };
  edges.forEach((edge, i) => {
    const lift = (dot(edge, edge) + weight - otherWeights[i]) / (2 * volume);
    for (const axis of AXES) centre[axis] += lift * normals[i][axis];
  });
  return { centre, squared: 1.000001 * norm(minus(centre, a)) ** 2 - weight + 1e-6 * longest ** 2 };
}
