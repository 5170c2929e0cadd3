/** Checks each element's shape, and finds its mass, its size and its stable step. Errors have paths relative to the part. */
import { nodeCountOf, nodesOf } from '../scene/cells.ts';
import { InputError } from '../scene/problems.ts';
import { givenAxes, materialAxes, ownAxis } from './axes.ts';
import { areaOf, areaVector, cornersOf, gyrationSquared, isConvex, sidesOf, spanOf } from './element.ts';
import { bondsOf } from './interfaces.ts';
import { numberOf, type Mesh, type ModelPart } from './model.ts';
import { measurePlanar } from './planar.ts';
import { bends, type LineSection, type Section, type ShellSection, type SolidSection } from './sections.ts';
import { measureSolid, stretching, quadratureOf } from './solid.ts';
import { cross, norm, unit, type Vec3 } from './vector.ts';

export interface Lumped {
  mass: number;
  /** Each node's share of it. Default: equal. */
  shares?: number[];
  /** Rotary inertia for each unit of mass. */
  gyration?: number;
  /** The longest side. */
  size: number;
  /** Of its fastest mode. Shells leave it to `time-step.ts`, since a crush front may yet move their nodes. */
  frequency?: number;
}

function refusal(mesh: Mesh, element: number, { firstElement }: ModelPart, fault: string, mend: string): InputError {
  const cause = `element ${numberOf(mesh, element)} ${fault}`;
  return new InputError({ path: ['shape', 'elements', element - firstElement], cause, mend });
}

const axisOf = (mesh: Mesh, element: number, { axis }: Section) => ownAxis(mesh, element) ?? axis;

/** A planar element is turned to run anticlockwise. */
function checkedCorners(mesh: Mesh, element: number, part: ModelPart): Vec3[] {
  const corners = cornersOf(mesh.positions, mesh, element);
  if (!isConvex(corners)) {
    const fault = 'has no area, crosses itself or is not convex';
    throw refusal(mesh, element, part, fault, 'List its corners in order around it, or split it.');
  }
  if (!part.section.planar) return corners;
  const slack = 1e-6 * Math.sqrt(areaOf(corners));
  if (corners.some(([, , z]) => Math.abs(z) > slack)) {
    throw refusal(mesh, element, part, 'is not in the plane z = 0', 'Move the part there, or give it a shell section.');
  }
  if (part.section.family === 'solid' && !part.section.thickness && corners.some(([x]) => x < -slack)) {
    throw refusal(mesh, element, part, 'has a negative radius', 'Move the part to x = 0 or beyond.');
  }
  if (areaVector(corners)[2] > 0) return corners;
  const nodes = nodesOf(mesh, element).reverse();
  mesh.connectivity
    .fill(nodes.at(-1)!, mesh.stride * element, mesh.stride * (element + 1))
    .set(nodes, mesh.stride * element);
  return corners.reverse();
}

const longestSide = (corners: Vec3[]) => Math.max(...sidesOf(corners).map(norm));

export function checkWallAxis(axis: Vec3, normal: Vec3, elementNumber: number): void {
  if (norm(cross(normal, axis)) >= 0.02) return;
  const cause = `it is normal to element ${elementNumber}, so it gives the plies no direction there`;
  throw new InputError({ path: ['section', 'axis'], cause, mend: 'Give a direction that lies in the wall.' });
}

function lumpShell(mesh: Mesh, element: number, part: ModelPart, section: ShellSection): Lumped {
  const corners = checkedCorners(mesh, element, part);
  const directional = section.layers.some(({ material }) => material.directional);
  if (directional) checkWallAxis(axisOf(mesh, element, section), unit(areaVector(corners)), numberOf(mesh, element));
  const [area, thickness] = [areaOf(corners), mesh.thickness[element]];
  return {
    mass: section.density * area * thickness,
    gyration: gyrationSquared(area, thickness),
    size: longestSide(corners),
  };
}

/** With the linear bulk viscosity, which damps the fastest mode and so shortens the step. */
function solidFrequency(section: SolidSection, swelling: number, shearing: number, inPlane = shearing) {
  const { lame, shearModulus, matrixShearModulus, density } = section;
  const { linear } = section.bulkViscosity;
  const shear = matrixShearModulus * shearing + (shearModulus - matrixShearModulus) * inPlane;
  return Math.sqrt((lame * swelling + 2 * shear) / density) * (linear + Math.hypot(1, linear));
}

/** For a ply whose directions differ from element to element. */
function checkSolidAxes(mesh: Mesh, element: number, section: SolidSection): void {
  const refuse = (key: string, cause: string, mend: string) => new InputError({ path: ['section', key], cause, mend });
  const number = numberOf(mesh, element);
  if (!norm(section.normal) && ![6, 8].includes(nodeCountOf(mesh.kinds[element])))
    throw refuse('normal', `element ${number} is a tetrahedron, with no bottom and top`, 'Give a direction.');
  if (norm(cross(...givenAxes(mesh, element, section))) < 0.02)
    throw refuse('axis', `it is along direction 3 in element ${number}`, 'Give a direction in the plane of the plies.');
}

function lumpSolid(mesh: Mesh, element: number, part: ModelPart, section: SolidSection): Lumped {
  if (section.planar) {
    const corners = checkedCorners(mesh, element, part);
    const { volume, shares, swelling, shearing } = measurePlanar(corners, section.thickness || undefined);
    const frequency = solidFrequency(section, swelling, shearing);
    return { mass: section.density * volume, shares, frequency, size: longestSide(corners) };
  }
  const { volume, least, swelling, meanShearing, pointShearing } = measureSolid(mesh.positions, mesh, element);
  const { shares } = quadratureOf(mesh.kinds[element]);
  const onePoint = part.rigid || (shares.length === 8 && section.formulation === 'one-point');
  if (!(volume > 0) || (least <= 0 && !onePoint)) {
    const fault = volume < 0 ? 'is numbered inside out' : 'is flat, or folds back on itself';
    throw refusal(
      mesh,
      element,
      part,
      fault,
      'List its bottom face anticlockwise as seen from its top, and then the top.',
    );
  }
  if (!part.rigid && section.layers[0].material.directional && (mesh.axes || !norm(section.normal)))
    checkSolidAxes(mesh, element, section);
  const isPly = onePoint && section.matrixShearModulus < section.shearModulus;
  const inPlane = isPly ? Math.max(...materialAxes(mesh, element, section).slice(0, 2).map(stretching)) : undefined;
  const frequency = solidFrequency(section, swelling, onePoint ? meanShearing : pointShearing, inPlane);
  // A cube's side, and about that for the others' faces.
  const size = Math.cbrt(volume * (shares.length === 4 ? 6 : shares.length === 6 ? 2 : 1));
  return { mass: section.density * volume, shares, frequency, size };
}

function lumpLine(mesh: Mesh, element: number, part: ModelPart, section: LineSection): Lumped {
  const span = spanOf(mesh, element);
  const size = norm(span);
  if (!size) throw refusal(mesh, element, part, 'has no length', 'Move one of its nodes.');
  const { area, density, modulus, shearModulus, shearArea, secondMoments } = section;
  const [mass, stretching] = [density * area * size, (4 * modulus) / size ** 2];
  if (!bends(section)) return { mass, size, frequency: Math.sqrt(stretching / density) };

  const axis = axisOf(mesh, element, section);
  if (norm(axis) && norm(cross(unit(span), axis)) < 0.02) {
    const cause = `it lies along element ${numberOf(mesh, element)}, so it gives the section no direction there`;
    throw new InputError({ path: ['section', 'axis'], cause, mend: 'Give a direction across the beam.' });
  }
  // As in `line.wgsl.ts`.
  const gyration = (secondMoments[0] + secondMoments[1]) / area + size ** 2 / 8;
  const shearing = ((shearModulus * shearArea) / area) * (4 / size ** 2 + 1 / gyration);
  return { mass, size, gyration, frequency: Math.sqrt(Math.max(stretching, shearing) / density) };
}

export function lumpElement(mesh: Mesh, element: number, part: ModelPart): Lumped {
  const { section } = part;
  if (section.family === 'shell') return lumpShell(mesh, element, part, section);
  if (section.family === 'solid') return lumpSolid(mesh, element, part, section);
  if (section.family === 'line') return lumpLine(mesh, element, part, section);
  if (section.family === 'mass') return { mass: section.mass, gyration: section.inertia / section.mass, size: 0 };

  if (section.family === 'cohesive' && !bondsOf(mesh, part, element).every(({ area }) => area > 0)) {
    throw refusal(mesh, element, part, 'has no area', 'List one of the faces that it bonds first, and then the other.');
  }
  if (section.family === 'spring' && !section.direction && !norm(spanOf(mesh, element))) {
    throw refusal(mesh, element, part, 'has no length', 'Move one of its nodes, or give the spring a direction.');
  }
  return { mass: 0, size: 0 };
}
