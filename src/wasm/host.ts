// What the kernel asks of JavaScript, in src/kernel/instance.ts. The first argument is the address
// of the object that asks.

export declare function outOfMemory(): void;
/** The object's arrays for vertices, or for tets, have moved. */
export declare function growVertices(points: usize, capacity: i32): void;
export declare function growTets(mesh: usize, capacity: i32): void;

/** The signs that the filters leave open, among points that may be implicit or have weights. */
export declare function orientExactly(points: usize, a: i32, b: i32, c: i32, d: i32): i32;
export declare function powerExactly(points: usize, a: i32, b: i32, c: i32, d: i32, e: i32): i32;

/** For boundary recovery's flips. */
export declare function mayFlip(rule: usize, a: i32, b: i32, c: i32, d: i32): bool;
export declare function mayRemove(limits: usize, a: i32, b: i32): bool;
export declare function edgeCost(limits: usize, a: i32, b: i32): i32;
export declare function faceCost(limits: usize, a: i32, b: i32, c: i32): i32;

/** For a remeshed boundary. `project` moves the vertex to the true surface, if that is in reach. */
export declare function project(rules: usize, vertex: i32, reach: f64): bool;
export declare function isClear(rules: usize, x: f64, y: f64, z: f64, radius: f64): bool;
export declare function toleranceAt(rules: usize, vertex: i32): f64;
