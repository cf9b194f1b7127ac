class DisjointSets {
  #parents;

  constructor(count) {
    this.#parents = Int32Array.from({ length: count }, (_, item) => item);
    this.count = count;
  }

  find(item) {
    const parents = this.#parents;
    while (parents[item] !== item) {
      parents[item] = parents[parents[item]];
      item = parents[item];
    }
    return item;
  }

  join(a, b) {
    const [rootA, rootB] = [this.find(a), this.find(b)];
    if (rootA === rootB) return;
    this.#parents[rootA] = rootB;
    this.count--;
  }
}

function append(lists, key, item) {
  if (lists.has(key)) lists.get(key).push(item);
  else lists.set(key, [item]);
}

/** Shells are joined across edges. A vertex is pinched if its triangles form several fans. */
export function describeBoundary(triangles, faults) {
  // Corner i of triangle t has the number 3·t + i.
  const vertexAt = triangles.flat();
  const cornersAt = new Map();
  const sidesOn = new Map();
  vertexAt.forEach((vertex, corner) => {
    const next = corner % 3 === 2 ? corner - 2 : corner + 1;
    const [low, high] = vertex < vertexAt[next] ? [corner, next] : [next, corner];
    append(cornersAt, vertex, corner);
    append(sidesOn, `${vertexAt[low]}, ${vertexAt[high]}`, { low, high });
  });

  const shells = new DisjointSets(triangles.length);
  const fans = new DisjointSets(vertexAt.length);
  let nonManifoldEdges = 0;
  for (const [edge, [first, ...others]] of sidesOn) {
    for (const side of others) {
      shells.join(Math.floor(first.low / 3), Math.floor(side.low / 3));
      fans.join(first.low, side.low);
      fans.join(first.high, side.high);
    }
    if (others.length === 1) continue;
    nonManifoldEdges++;
    faults.add('non-manifold edge', `${others.length + 1} triangles on the edge ${edge}`);
  }

  let nonManifoldVertices = 0;
  for (const [vertex, corners] of cornersAt) {
    if (corners.every((corner) => fans.find(corner) === fans.find(corners[0]))) continue;
    nonManifoldVertices++;
    faults.add('non-manifold vertex', `vertex ${vertex}`);
  }

  const euler = cornersAt.size - sidesOn.size + triangles.length;
  return { shells: shells.count, euler, nonManifoldEdges, nonManifoldVertices };
}
