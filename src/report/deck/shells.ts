/** Shells, membranes and sheets in plane stress. */
import { needsFibreAngles } from '../../formats/dyna/laws/fabric.ts';
import { fibreAngles } from '../../materials/fabric/fabric.ts';
import { areaVector, cornersOf } from '../../mesh/element.ts';
import type { Model, ModelPart } from '../../mesh/model.ts';
import type { Layer, ShellSection } from '../../mesh/sections.ts';
import { cross, dot, norm, subtract, unit, vectorAt } from '../../mesh/vector.ts';
import { inRows, type Values } from './cards.ts';
import { idsOf, NEARLY_ZERO, type Draft } from './draft.ts';
import { materialId } from './materials.ts';
import { elementsOf, partId, putPart, putSection, sectionPath } from './parts.ts';
import { degrees, shortest } from './text.ts';

const formOf = ({ planar, formulation }: ShellSection) =>
  planar ? 12 : { 'belytschko-tsay': 2, 'fully-integrated': 16, membrane: 9 }[formulation];

/** SHRF; undefined if the plies differ in theirs, as laminated shell theory has them. */
function uniformShear({ layers }: ShellSection): number | undefined {
  const factors = layers.flatMap(({ shearFactor }) => shearFactor);
  return factors.every((factor) => Math.abs(factor / factors[0] - 1) < 1e-9) ? factors[0] ** 2 : undefined;
}

/** LAMSHT is for the whole deck. */
export const hasLaminates = ({ parts }: Model) =>
  parts.some(
    ({ rigid, section }) =>
      !rigid && section.family === 'shell' && [2, 16].includes(formOf(section)) && !uniformShear(section),
  );

export const hasOwnAxes = ({ axes }: Model, part: ModelPart) =>
  axes !== undefined &&
  part.section.layers.some(({ material }) => material.directional) &&
  elementsOf(part).some((element) => norm(vectorAt(axes, element)));

const hasOwnThickness = ({ thickness }: Model, part: ModelPart) =>
  elementsOf(part).some((element) => thickness[element] !== Math.fround(part.section.thickness));

/** From the element's first side to its axis, about its normal. */
function angleOf(model: Model, element: number, { section }: ModelPart): number {
  const corners = cornersOf(model.positions, model, element);
  const [normal, own] = [unit(areaVector(corners)), vectorAt(model.axes!, element)];
  const [side, axis] = [subtract(corners[1], corners[0]), norm(own) ? own : section.axis].map((one) =>
    cross(normal, one),
  );
  return degrees(Math.atan2(dot(cross(side, axis), normal), dot(side, axis)));
}

/** Planar solids are shells to LS-DYNA. */
export function putShells(draft: Draft, part: ModelPart): void {
  const { model } = draft;
  const [pid, isTurned] = [partId(draft, part), hasOwnAxes(model, part)];
  const hasMore = isTurned || hasOwnThickness(model, part);
  draft.putAll(
    hasMore ? 'ELEMENT_SHELL_THICKNESS' : 'ELEMENT_SHELL',
    elementsOf(part).map((element) => ({
      eid: element + 1,
      pid,
      n1: idsOf(Array.from(model.connectivity.subarray(model.stride * element, model.stride * element + 4))),
      thic1: hasMore ? Array(4).fill(shortest(model.thickness[element])) : undefined,
      beta: isTurned ? angleOf(model, element, part) : undefined,
    })),
  );
}

export const shellAxes = (model: Model, part: ModelPart): Values =>
  hasOwnAxes(model, part) ? { aopt: 0 } : { aopt: 2, a1: part.section.axis };

function hourglassId(draft: Draft, section: ShellSection): number {
  // IHQ = 8 gives the fully integrated shell its warping stiffness.
  const values = formOf(section) === 16 ? { ihq: 8 } : { ihq: 4, qm: section.hourglass || NEARLY_ZERO };
  return draft.once(['hourglass', values], () => {
    const hgid = draft.newId('other');
    draft.put('HOURGLASS', { hgid, ...values });
    return hgid;
  });
}

function putComposite(draft: Draft, part: ModelPart, values: Values, idOf: (layer: Layer) => number): void {
  const { layers, thickness } = part.section;
  const plies = layers.map((layer) => [idOf(layer), layer.weight * thickness, degrees(layer.angle)]);
  const rows = plies.flatMap((mid1, i) => (i % 2 ? [] : { mid1, mid2: plies[i + 1] }));
  draft.put('PART_COMPOSITE', [{ title: part.name, pid: partId(draft, part), ...values }, rows]);
}

/** A rule keeps each point at its own height, and scales with each element's thickness; *PART_COMPOSITE does neither. */
function putRuled(draft: Draft, part: ModelPart, wall: Values, hgid: number, idOf: (layer: Layer) => number): void {
  const { layers } = part.section;
  const irid = draft.newId('other');
  const angles = layers.map(({ angle }) => degrees(angle));
  const secid = putSection(draft, 'SECTION_SHELL', { ...wall, qr_irid: -irid, icomp: 1 }, inRows('b1', angles));
  // Every point takes its axes from the part's own material.
  const mid = idOf(layers.find(({ material }) => material.directional) ?? layers[0]);
  putPart(draft, part, secid, () => ({ mid, hgid }));
  const carrierOf = (own: number) =>
    draft.once(['ply', secid, own], () => {
      const pid = draft.newId('part');
      draft.put('PART', { title: `ply of ${part.name}`, pid, secid, mid: own });
      return pid;
    });
  const points = layers.map((layer) => ({
    s: [2 * layer.height, layer.weight],
    pid: idOf(layer) === mid ? 0 : carrierOf(idOf(layer)),
  }));
  draft.put('INTEGRATION_SHELL', [{ irid, nip: layers.length, esop: 0 }, points]);
}

/** B1 and B2, for a fabric that takes them from its section. */
function fibresOf({ scene, materialNames }: Model, layers: Layer[]): number[] | undefined {
  for (const layer of layers) {
    const material = scene.materials[materialNames.get(layer.material)!];
    if (material.type === 'fabric' && needsFibreAngles(material)) return fibreAngles(material).map(degrees);
  }
  return undefined;
}

function putWall(draft: Draft, part: ModelPart, section: ShellSection): unknown {
  const { model } = draft;
  const { layers, failedPoints } = section;
  const [elform, shear] = [formOf(section), uniformShear(section)];
  const wall = { elform, shrf: shear ?? 1, nip: layers.length, t1: Array(4).fill(section.thickness) };
  if (part.rigid) return putPart(draft, part, putSection(draft, 'SECTION_SHELL', { ...wall, nip: 2 }), () => ({}));

  const usage = { axes: shellAxes(model, part), failedPoints, isShell: true };
  const points = layers.length * ([9, 16].includes(elform) ? 4 : 1);
  const idOf = ({ material }: Layer) => materialId(draft, model.materialNames.get(material)!, { ...usage, points });
  const [hgid, given] = [hourglassId(draft, section), model.scene.parts[part.stack?.name ?? part.name].section];
  const fibres = fibresOf(model, layers);
  if (!('layup' in given && given.layup)) {
    const secid = fibres
      ? putSection(draft, 'SECTION_SHELL', { ...wall, nip: 2, icomp: 1 }, [{ b1: fibres }])
      : putSection(draft, 'SECTION_SHELL', wall);
    return putPart(draft, part, secid, () => ({ mid: idOf(layers[0]), hgid }));
  }

  if (fibres) draft.tell(sectionPath(part, 'layup'), "the plies' angles take the place of the fabric's fibre angles");
  if (given.type === 'shell' && given.shearFactor && hasLaminates(model))
    draft.tell(sectionPath(part, 'shearFactor'), 'another part needs LAMSHT, which then holds for this layup too');
  const isSimple = given.type === 'shell' && layers.every(({ ply }, i) => ply === i) && !hasOwnThickness(model, part);
  if (isSimple) return putComposite(draft, part, { elform, shrf: wall.shrf, hgid }, idOf);
  return putRuled(draft, part, wall, hgid, idOf);
}

export function addShellPart(draft: Draft, part: ModelPart, section: ShellSection): void {
  putWall(draft, part, section);
  putShells(draft, part);
}
