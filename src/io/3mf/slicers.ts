// Slicers keep the names and roles of an object's volumes in a part of their own.
import { plainText } from '../text/text-encoding.js';
import { childrenNamed, parseXml, type XmlElement } from '../xml.js';
import type { ZipArchive } from './zip.js';

/** PrusaSlicer's, and that of Bambu Studio and OrcaSlicer. */
const SETTINGS = ['Metadata/Slic3r_PE_model.config', 'Metadata/model_settings.config'];

export interface Volume {
  name: string;
  role: 'solid' | 'negative' | 'helper';
}

export interface SlicerObject {
  name: string;
  /** Runs of its own triangles. */
  runs: (Volume & { first: number; last: number })[];
  /** By the id of a component's object. */
  components: Map<string, Volume>;
}

/** By the id of an object in the root model. */
export function slicerObjectsOf(archive: ZipArchive): Map<string, SlicerObject> {
  const objects = SETTINGS.flatMap((name) => {
    const part = archive.read(name);
    return part ? childrenNamed(parseXml({ ...part, bytes: plainText(part.bytes) }), 'object') : [];
  });
  const idOf = ({ attributes }: XmlElement): string => attributes.get('id') ?? '';
  return new Map(
    objects.map((object) => [
      idOf(object),
      {
        name: settingOf(object, 'name'),
        runs: childrenNamed(object, 'volume').map((volume) => ({
          ...volumeOf(volume),
          first: Number(volume.attributes.get('firstid')),
          last: Number(volume.attributes.get('lastid')),
        })),
        components: new Map(childrenNamed(object, 'part').map((it) => [idOf(it), volumeOf(it)])),
      },
    ]),
  );
}

function settingOf(owner: XmlElement, key: string): string {
  const entry = childrenNamed(owner, 'metadata').find((it) => it.attributes.get('key') === key);
  return entry?.attributes.get('value') ?? '';
}

function volumeOf(element: XmlElement): Volume {
  const name = settingOf(element, 'name');
  const type = element.attributes.get('subtype') ?? settingOf(element, 'volume_type');
  if (/negative/i.test(type)) return { name, role: 'negative' };
  const isHelper = /modifier|support|seam/i.test(type) || settingOf(element, 'modifier') === '1';
  return { name, role: isHelper ? 'helper' : 'solid' };
}
