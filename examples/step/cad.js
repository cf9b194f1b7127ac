// Just enough of a CAD program to make the examples' STEP files. Lengths are in millimetres.
import start from 'replicad-opencascadejs';

export const oc = await start({ print() {} });

const point = (xyz) => new oc.gp_Pnt(...xyz);

export function box(low, high) {
  return new oc.BRepPrimAPI_MakeBox(point(low), point(high)).Shape();
}

export function cylinder(base, direction, radius, height) {
  const axis = new oc.gp_Ax2(point(base), new oc.gp_Dir(...direction));
  return new oc.BRepPrimAPI_MakeCylinder(axis, radius, height).Shape();
}

export function cut(shape, ...tools) {
  return tools.reduce((rest, tool) => new oc.BRepAlgoAPI_Cut(rest, tool).Shape(), shape);
}

/** The text of a STEP file with a part for each shape. */
export function toStep(...shapes) {
  const writer = new oc.STEPControl_Writer();
  for (const shape of shapes) {
    const mode = oc.STEPControl_StepModelType.STEPControl_AsIs;
    writer.Transfer(shape, mode, true, new oc.Message_ProgressRange());
  }
  writer.Write('/part.step');
  return oc.FS.readFile('/part.step', { encoding: 'utf8' });
}

/** Gives the solids of a STEP text these names, in order. */
export function withSolidNames(text, ...names) {
  return text.replace(/(?<=MANIFOLD_SOLID_BREP\(')(?=')/g, () => names.shift() ?? '');
}
