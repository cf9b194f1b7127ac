// All that JavaScript may call. An object crosses as its address, and a boolean as 0 or 1.
export * from './exports/memory';
export * from './exports/mesh';
export * from './exports/operations';
export * from './exports/improve';
export * from './exports/sweeps';
