export function pointAt(vertices, index) {
  return { x: vertices[3 * index], y: vertices[3 * index + 1], z: vertices[3 * index + 2] };
}

export function cornersOf({ vertices, tets }, tet) {
  return [
    pointAt(vertices, tets[4 * tet]),
    pointAt(vertices, tets[4 * tet + 1]),
    pointAt(vertices, tets[4 * tet + 2]),
    pointAt(vertices, tets[4 * tet + 3]),
  ];
}

export function minus(a, b) {
  return { x: a.x - b.x, y: a.y - b.y, z: a.z - b.z };
}

export function dot(a, b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

export function cross(a, b) {
  return { x: a.y * b.z - a.z * b.y, y: a.z * b.x - a.x * b.z, z: a.x * b.y - a.y * b.x };
}

export function norm(a) {
  return Math.sqrt(dot(a, a));
}

/** The circumcentre of a tet with one corner at the origin, and the others at u, v and w. */
export function circumcentre(u, v, w) {
  const vw = cross(v, w);
  const wu = cross(w, u);
  const uv = cross(u, v);
  const scale = 0.5 / dot(u, vw);
  const uu = dot(u, u) * scale;
  const vv = dot(v, v) * scale;
  const ww = dot(w, w) * scale;
  return {
    x: uu * vw.x + vv * wu.x + ww * uv.x,
    y: uu * vw.y + vv * wu.y + ww * uv.y,
    z: uu * vw.z + vv * wu.z + ww * uv.z,
  };
}
