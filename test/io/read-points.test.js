import { expect, test } from 'vitest';
import { readPoints } from '../../dist/src/io/read-points.js';
import { scratchFiles } from '../support/scratch-folder.js';

const save = scratchFiles();

test.each([
  ['spaces', '2.5 3.5 4.5\n  5  6\t-7e0 # last\n'],
  ['commas', '2.5, 3.5, 4.5\r\n5,6,-7,\r\n,,\r\n'],
  ['further columns', '2.5 3.5 4.5 0.1\n5 6 -7 0.1\n'],
  ["pandas' index", ',x,y,z\n0,2.5,3.5,4.5\n1,5,6,-7\n'],
  ["pandas' default names", ',0,1,2\n0,2.5,3.5,4.5\n1,5,6,-7\n'],
  ["R's row names", '"x" "y" "z"\n"1" 2.5 3.5 4.5\n"2" 5 6 -7\n'],
  ['decimal commas', '\ufeffsep=;\nx;y;z\n2,5;3,5;4,5\n5;6;-7\n'],
  ['decimal commas and spaces', '2,5 3,5 4,5\n5 6 -7\n'],
  ['decimal commas in quotes', 'x,y,z\n"2,5","3,5","4,5"\n5,6,-7\n'],
  [
    'another order, units and labels',
    'Probes 2024\n\nname\tZ [mm]\tX [mm]\tY [mm]\nleft ear\t4.5\t2.5\t3.5\nb\t-7\t5\t6\n',
  ],
  ["ParaView's names", '"Normals:0","Points:0","Points:1","Points:2"\n1,2.5,3.5,4.5\n1,5,6,-7\n'],
  ['names in a comment', '# id y x z\n7 3.5 2.5 4.5\n9 6 5 -7\n'],
  ["3D Slicer's markups", '# columns = id,x,y,z,label\nF-1,2.5,3.5,4.5,a\nF-2,5,6,-7,\n'],
])('reads %s', async (_, text) => {
  expect([...(await readPoints(save('points.csv', text)))]).toEqual([2.5, 3.5, 4.5, 5, 6, -7]);
});

test.each([
  ['1,2.5,3.5,4.5\n2,5,6,7\n', /start with an index/],
  ['2,5,3,5,4,5\n2,5,3,5,4,7\n', /decimal commas/],
  ['x,y,z\n2,5,3,5,4,5\n', /line 2: expected 3 columns/],
  ['1,2,3\n2,5,3,4\n', /line 2: expected 3 columns/],
  ['north,east,up\n1,2,3\n', /line 1: expected the columns x, y and z/],
  ['x;y;z\n1.234;5,5;6\n', /either decimal points or decimal commas/],
  ['x,y,z\n1,,3\n', /line 2: expected a finite coordinate/],
  ['1 2 1.#QNAN\n4 5 6\n', /line 1: expected a finite coordinate/],
  ['x,y,z\n#DIV/0!,2,3\n4,5,6\n', /line 2/],
  ['name,x,y,z\na,1,2,3\nTotal,1,2,3\n', /line 3.*totals/],
  ['nan nan nan\n4 5 6\n', /line 1/],
])('refuses %j', (text, message) =>
  expect(readPoints(save('points.csv', text))).rejects.toThrow(message),
);
