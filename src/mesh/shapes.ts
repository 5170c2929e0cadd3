/** Meshes any shape. Errors have paths relative to the shape. */
import { isSolid, isSurface, KIND } from '../scene/cells.ts';
import type { SceneData } from '../scene/schema.ts';
import type { SizedShape } from '../scene/shapes.ts';
import { meshExplicit } from './explicit.ts';
import { meshExtrusion } from './extrusion.ts';
import { meshGroup } from './group.ts';
import { meshBlock } from './meshers/block.ts';
import { meshCylinder } from './meshers/cylinder.ts';
import { meshLine, meshPoint } from './meshers/line.ts';
import { meshSphere } from './meshers/sphere.ts';
import { meshPlate } from './plate.ts';
import type { Section } from './sections.ts';
import type { ShapeMesh, Wanted } from './shape-mesh.ts';

export function wantedBy({ family, planar }: Section): Wanted {
  if (family === 'shell' || planar) return { name: 'surfaces', suits: isSurface };
  if (family === 'solid' || family === 'cohesive') return { name: 'solids', suits: isSolid };
  if (family === 'mass') return { name: 'points', suits: (code) => code === KIND.point };
  return { name: 'lines', suits: (code) => code === KIND.line };
}

export function meshShape(shape: SizedShape, wanted: Wanted, meshes: SceneData['meshes']): ShapeMesh {
  switch (shape.type) {
    case 'extrusion':
      return meshExtrusion(shape);
    case 'plate':
      return meshPlate(shape);
    case 'block':
      return meshBlock(shape);
    case 'cylinder':
      return meshCylinder(shape);
    case 'sphere':
      return meshSphere(shape);
    case 'line':
      return meshLine(shape);
    case 'point':
      return meshPoint();
    case 'mesh':
      return meshExplicit(shape, wanted);
    case 'group':
      return meshGroup(shape, wanted, meshes);
  }
}
