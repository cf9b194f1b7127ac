import { describe, expect, test } from 'vitest';
import { boxOfPoints } from '../../dist/src/geometry/box.js';
import { mesh } from '../../dist/src/index.js';
import { readSurface } from '../../dist/src/io/read.js';
import { CUBE, meshXml, modelXml, PACKAGE, SCENES, zip } from '../support/scene-files.js';
import { scratchFiles } from '../support/scratch-folder.js';
import { enclosedVolume, merge, translate } from '../support/shapes.js';

const save = scratchFiles();
const volumeOf = ({ vertices, corners }) => enclosedVolume({ vertices, triangles: corners });

test.each(SCENES)(
  '$name has the shape that a viewer shows',
  async ({ name, bytes, volume, bounds }) => {
    const soup = await readSurface(save(name, bytes));
    expect(volumeOf(soup)).toBeCloseTo(volume, 6);
    boxOfPoints(soup.vertices).forEach((value, i) => expect(value).toBeCloseTo(bounds[i], 6));
  },
);

describe('3MF', () => {
  const single = (object, parts, attributes) => {
    const model = modelXml(`<object id="1">${object}</object>`, '<item objectid="1"/>', attributes);
    return save('single.3mf', zip({ '3D/3dmodel.model': model, ...parts }));
  };
  const volumes = (type) => ({
    'Metadata/Slic3r_PE_model.config': `<config><object id="1">
      <volume firstid="0" lastid="11"><metadata key="name" value="body"/></volume>
      <volume firstid="12" lastid="23"><metadata key="name" value="extra"/>
        <metadata key="volume_type" value="${type}"/></volume></object></config>`,
  });
  const TWO = meshXml(merge(CUBE, translate(CUBE, [2, 0, 0])));

  test.each([{}, { isStored: true }, { is64: true }])(
    'places the build, packed as %o',
    async (form) => {
      const soup = await readSurface(save('a.3mf', zip(PACKAGE, form)));
      expect(soup.groupNames).toEqual(['pièce & co', 'lid']);
      expect(volumeOf(soup)).toBeCloseTo(1001, 9);
      expect(boxOfPoints(soup.vertices)).toEqual([-10, -15, 0, 1, 1, 12]);
      expect(soup.notes).toEqual([expect.stringContaining('"prop"')]);
    },
  );

  test("names a slicer's volumes, and leaves out its modifiers", async () => {
    expect((await readSurface(single(TWO, volumes('ModelPart')))).groupNames).toEqual([
      'body',
      'extra',
    ]);
    const { report } = await mesh(
      { file: single(TWO, volumes('ParameterModifier')) },
      { size: 5, threads: 1 },
    );
    expect(report.volume).toBeCloseTo(1, 9);
    expect(report.warnings).toContainEqual(expect.stringMatching(/left out: "extra"/));
  });

  test("leaves out Cura's modifiers", async () => {
    const objects = ['False', 'True'].map((value, i) => {
      const setting = `<metadata name="cura:infill_mesh">${value}</metadata>`;
      return `<object id="${i}" name="${value}"><metadatagroup>${setting}</metadatagroup>${meshXml(CUBE)}</object>`;
    });
    const model = modelXml(objects.join(''), '<item objectid="0"/><item objectid="1"/>');
    const soup = await readSurface(save('cura.3mf', zip({ '3D/3dmodel.model': model })));
    expect([soup.groupNames, soup.notes.length]).toEqual([['False'], 1]);
  });

  test('takes triangle sets as groups, and says its unit', async () => {
    const sets = `<t:trianglesets><t:triangleset name="inlet"><t:ref index="0"/>
      <t:refrange startindex="2" endindex="3"/></t:triangleset></t:trianglesets>`;
    const soup = await readSurface(single(meshXml(CUBE, sets), {}, 'unit="inch"'));
    expect([soup.groupNames, [...soup.groups.slice(0, 5)]]).toEqual([['inlet'], [0, -1, 0, 0, -1]]);
    expect(soup.notes).toEqual([expect.stringContaining('"inch"')]);
  });

  test.each([
    [/negative volume "extra"/, TWO, volumes('NegativeVolume')],
    [/<beamlattice>/, meshXml(CUBE, '<b:beamlattice/>')],
    [/needs the extension "urn:slice"/, TWO, {}, 'xmlns:s="urn:slice" requiredextensions="s"'],
    [/contain themselves/, '<components><component objectid="1"/></components>'],
    [/byte \d+: expected a whole number below 8 as v1/, meshXml(CUBE).replace(/v1="\d"/, 'v1="8"')],
  ])('refuses with %s', (message, ...content) =>
    expect(readSurface(single(...content))).rejects.toThrow(message),
  );

  test('notices a changed digit by the checksum', async () => {
    const bytes = zip(PACKAGE, { isStored: true });
    bytes.write('7', bytes.indexOf('x="1"') + 3);
    await expect(readSurface(save('bad.3mf', bytes))).rejects.toThrow(/root\.model.*damaged/);
  });
});
