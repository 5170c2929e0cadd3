/** Gives a shape the element size that it has not stated. */
import { InputError } from '../scene/problems.ts';
import type { Part } from '../scene/schema.ts';
import type { Shape, SizedShape } from '../scene/shapes.ts';
import { FINE_ENOUGH, hingeLength, wallOfProfile } from './folds.ts';
import { plyThicknesses } from './laminate.ts';

/** The fewest elements along a side of a surface, across a solid, and over a trigger's wave or a hole. */
const ALONG_SURFACE = 20;
const ACROSS_SOLID = 8;
const OVER_FEATURE = 4;
/** A thin solid gets at most about this many elements, as long as it has three through it. */
const MOST_SOLIDS = 20_000;
const THROUGH_SOLID = 3;

/** Of a shell's wall, where the section gives a sound one. */
export function wallThickness({ section }: Part): number | undefined {
  if (section.type !== 'shell') return 'thickness' in section ? section.thickness : undefined;
  try {
    return plyThicknesses(section).reduce((sum, thickness) => sum + thickness, 0);
  } catch (error) {
    // The section says what is wrong with it, and where.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function solidSize(sides: number[]): number {
  const least = Math.min(...sides);
  const affordable = Math.cbrt((sides[0] * sides[1] * sides[2]) / MOST_SOLIDS);
  return Math.min(Math.max(least / ACROSS_SOLID, affordable), least / THROUGH_SOLID);
}

function chooseSize(shape: Exclude<Shape, { type: 'line' | 'point' | 'mesh' | 'group' }>, thickness?: number): number {
  switch (shape.type) {
    case 'extrusion': {
      const waves = [shape.trigger ?? []].flat().flatMap((trigger) => {
        if (trigger.type === 'groove') return trigger.width;
        return trigger.type === 'buckle' ? trigger.length : [];
      });
      const forFolds = thickness ? FINE_ENOUGH * hingeLength(wallOfProfile(shape.profile, thickness)) : Infinity;
      return Math.min(forFolds, shape.length / ALONG_SURFACE, ...waves.map((wave) => wave / OVER_FEATURE));
    }
    case 'plate':
      return Math.min(Math.min(shape.width, shape.depth) / ALONG_SURFACE, (shape.hole ?? Infinity) / OVER_FEATURE);
    case 'block':
      return Math.min(solidSize([shape.width, shape.depth, shape.height]), (shape.hole ?? Infinity) / OVER_FEATURE);
    case 'cylinder': {
      const wall = shape.innerDiameter ? Math.abs(shape.diameter - shape.innerDiameter) / 2 : Infinity;
      return Math.min(solidSize([shape.diameter, shape.diameter, shape.length]), wall / THROUGH_SOLID || Infinity);
    }
    case 'sphere':
      return shape.diameter / ACROSS_SOLID;
  }
}

/** Errors have paths relative to the shape. */
export function sizedShape(part: Part): SizedShape {
  const { shape } = part;
  if (shape.type === 'line' || shape.type === 'point' || shape.type === 'mesh' || shape.type === 'group') return shape;
  return { ...shape, elementSize: shape.elementSize ?? chooseSize(shape, wallThickness(part)) };
}
