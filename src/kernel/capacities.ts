// What a new mesh has room for. Both compilers read this file.
export const FIRST_VERTICES = 1024;
export const FIRST_TETS = 4096;
