/** Gives each element that can crush its crush stress, from its material's coupons and the mesh's own geometry. */
import type { MaterialModel } from '../materials/material.ts';
import { rounded, within, type Problem } from '../scene/problems.ts';
import { ownAxis } from './axes.ts';
import { addBow } from './bow.ts';
import { acute, angleFactor, fitCrushLaw, roundness, type CrushLaw } from './crush-law.ts';
import { CurvatureMeter } from './curvature.ts';
import { areaVector, cornersOf } from './element.ts';
import type { CrushFront, Gauge, Mesh, ModelPart, RigidWall } from './model.ts';
import { bends } from './sections.ts';
import { partNodes } from './selection.ts';
import { Partition } from './topology.ts';
import { cross, dot, range, unit, type Vec3 } from './vector.ts';

/** How far past the coupons' range a part may lie before it draws a warning. */
const SLACK = { thickness: 0.2, roundness: 0.1, angle: (15 * Math.PI) / 180, misfit: 0.05 };

/** The nodes of each group of parts that share some. */
function joinedNodes(parts: ModelPart[], nodeCount: number): number[][] {
  const joined = new Partition(nodeCount);
  for (const { nodes } of parts) for (const node of nodes) joined.join(node, nodes[0]);
  const groups = new Map<number, number[]>();
  for (const node of new Set(parts.flatMap(partNodes)))
    if (!groups.get(joined.find(node))?.push(node)) groups.set(joined.find(node), [node]);
  return [...groups.values()];
}

/** What a part asks of one of its materials. */
interface Demand {
  law: CrushLaw;
  /** Summed over the part's mass. */
  roundness: number;
  /** Between fibres and crush, in whole degrees. */
  angles: Set<number>;
}

function outsideRange(
  { section, mass }: ModelPart,
  { crush }: MaterialModel,
  { law, roundness, angles }: Demand,
): string[] {
  const { coupons, angleFactors } = crush!;
  const [thinnest, thickest] = [Math.min, Math.max].map((pick) => pick(...coupons.map(({ thickness }) => thickness)));
  const tested = [
    ...coupons.flatMap(({ layup }) => layup.map(acute)),
    ...(angleFactors?.map(([angle]) => angle) ?? []),
  ];
  const untested = [...angles].find((degrees) =>
    tested.every((angle) => Math.abs(angle - (degrees * Math.PI) / 180) > SLACK.angle),
  );
  const causes = [
    Math.max(section.thickness / thickest, thinnest / section.thickness) > 1 + SLACK.thickness &&
      `it is ${rounded(section.thickness)} mm thick and they are ${rounded(thinnest)} to ${rounded(thickest)} mm`,
    roundness / mass > law.roundness[1] * (1 + SLACK.roundness) && 'it is more tightly curved than any of them',
    roundness / mass < law.roundness[0] * (1 - SLACK.roundness) && 'it is flatter than any of them',
    untested !== undefined && `it has fibres at ${untested} degrees to the crush and they have none`,
  ];
  return causes.filter((cause) => cause !== false);
}

/** Fills in a part's crush stresses, and returns what it asks of each material. */
function findStresses(
  mesh: Mesh,
  part: ModelPart,
  direction: Vec3,
  laws: Map<MaterialModel, CrushLaw>,
  stress: Float32Array,
) {
  const { layers, thickness } = part.section;
  const meter = new CurvatureMeter(mesh, direction);
  const demands = new Map(
    layers.map(({ material }): [MaterialModel, Demand] => [
      material,
      { law: laws.get(material)!, roundness: 0, angles: new Set() },
    ]),
  );
  for (const element of range(part.firstElement, part.elementCount)) {
    const normal = unit(areaVector(cornersOf(mesh.positions, mesh, element)));
    const axis = ownAxis(mesh, element) ?? part.section.axis;
    // From the laminate's axis to the crush, both as they lie in the element.
    const skew = Math.atan2(
      dot(cross(axis, direction), normal),
      dot(axis, direction) - dot(axis, normal) * dot(direction, normal),
    );
    for (const [material, demand] of demands) {
      const round = roundness(meter, element, thickness, demand.law.reach);
      demand.roundness += round * mesh.elementMass[element];
      for (const { weight, angle } of layers.filter((layer) => layer.material === material)) {
        const sea = angleFactor(material.crush!, angle - skew) * (demand.law.flat + demand.law.curved * round);
        stress[element] += weight * material.density * sea;
        demand.angles.add(Math.round((acute(angle - skew) * 180) / Math.PI));
      }
    }
  }
  return demands;
}

/** This also makes the crushing parts slightly wavy. */
export function buildCrushFront(
  mesh: Mesh,
  walls: RigidWall[],
  { wall }: Gauge,
): { front?: CrushFront; doubts: Problem[] } {
  const doubts: Problem[] = [];
  const laws = new Map<MaterialModel, CrushLaw>();
  const crushing: ModelPart[] = [];
  let front: CrushFront | undefined;
  for (const part of mesh.parts) {
    const materials = new Set(part.section.layers.map(({ material }) => material));
    const doubt = (cause: string, mend: string) => doubts.push({ path: ['parts', part.name], cause, mend });
    if (part.rigid || ![...materials].some(({ crush }) => crush)) continue;
    if (part.section.family !== 'shell' || !bends(part.section) || part.section.planar) {
      doubt(
        'it has no crush front, which only shells can have, so it can only buckle or break',
        'Mesh it with shells.',
      );
      continue;
    }
    if (wall === undefined || walls[wall].curve || walls[wall].round) {
      doubt(
        'it has no crush front, which needs a rigid wall, so it can only buckle or break',
        'Crush it with a flat wall that has no penetration curve.',
      );
      continue;
    }
    if (![...materials].every(({ crush }) => crush)) {
      doubt(
        'it has no crush front, since only some of its plies have coupons',
        'Give every material in its layup a "crush", or none.',
      );
      continue;
    }

    for (const material of materials) {
      if (laws.has(material)) continue;
      const path = ['materials', mesh.materialNames.get(material)!, 'crush'];
      const law = within(path, () => fitCrushLaw(material.crush!));
      laws.set(material, law);
      const cause = `the crush law misses one of its coupons by ${rounded(100 * law.misfit)} %`;
      if (law.misfit > SLACK.misfit) doubts.push({ path, cause, mend: 'Check their sizes and results.' });
    }
    front ??= { wall, stress: new Float32Array(mesh.elementCount) };
    const { direction } = walls[wall];
    for (const [material, demand] of findStresses(mesh, part, direction, laws, front.stress)) {
      for (const cause of outsideRange(part, material, demand)) {
        doubt(
          `its crush stress is extrapolated from the coupons of "${mesh.materialNames.get(material)}": ${cause}`,
          'Add a coupon like it.',
        );
      }
    }
    crushing.push(part);
  }
  // Last, and each node once: a kink between two parts would count as curvature.
  for (const nodes of joinedNodes(crushing, mesh.nodeCount)) addBow(mesh, nodes, walls[wall!].direction);
  return { front, doubts };
}
