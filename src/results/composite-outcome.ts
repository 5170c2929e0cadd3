/** Whether a composite specimen crushed at the wall, as an energy absorber should, or gave way some other way. */

import type { Model } from '../mesh/model.ts';
import { coordinateAlong, extentAlong, partNodes } from '../mesh/selection.ts';
import { cross, norm, range, subtract, vectorAt } from '../mesh/vector.ts';
import { nodesOf } from '../scene/cells.ts';
import { rounded } from '../scene/problems.ts';
import type { History } from './history.ts';
import { fieldOf, type Frame, type Geometry } from './frames.ts';
import { interpolate } from './series.ts';

export interface CompositeOutcome {
  outcome: 'intact' | 'crushed' | 'buckled' | 'broke';
  warning?: string;
}

/** The front is this many elements deep. */
const FRONT_DEPTH = 3;
/** Ahead of it, a specimen has buckled once it has moved sideways by this many thicknesses on average. */
const BUCKLED_SWAY = 2;
/** It has broken once it has lost this share of a row of elements there. */
const BROKEN_ROW = 0.5;

/** Undefined unless some part is all of plies that can fail, and something measures a crush. */
export function judgeComposite(
  model: Model,
  history: History,
  geometry: Geometry,
  frames: Frame[],
): CompositeOutcome | undefined {
  const { positions, elementSize, gauge } = model;
  const parts = model.parts.filter(
    ({ section, rigid, stack }) =>
      section.family === 'shell' &&
      !rigid &&
      !stack &&
      section.layers.every(({ material }) => material.state.includes('failureMode')),
  );
  const touch = history.force_kN.findIndex((force) => force > 0);
  if (!parts.length || touch < 0 || gauge.wall === undefined || model.walls[gauge.wall].round) return undefined;

  const [start, end] = extentAlong(positions, parts.flatMap(partNodes), gauge.inward);
  const elements = parts.flatMap(({ firstElement, elementCount, section: { thickness } }) =>
    range(firstElement, elementCount).map((element) => {
      const [node] = nodesOf(model, element);
      return { element, node, thickness, depth: coordinateAlong(positions, node, gauge.inward) - start };
    }),
  );
  const row = (elements.length * elementSize) / Math.max(end - start, elementSize);

  let stroke = 0;
  let damaged = false;
  for (const frame of frames) {
    const displacement = interpolate(history.time_ms, history.displacement_mm, frame.time_ms);
    stroke = Math.max(stroke, displacement - history.displacement_mm[touch]);
    const modes = fieldOf(geometry, frame, 'failureMode');
    damaged ||= modes.some((mode) => mode !== 0);
    const ahead = elements.filter(({ depth }) => depth > stroke + FRONT_DEPTH * elementSize);
    const live = ahead.filter(({ element }) => modes[element] >= 0);
    const sway = live.reduce((sum, { node, thickness }) => {
      const moved = subtract(vectorAt(frame.data, node), vectorAt(frames[0].data, node));
      return sum + norm(cross(moved, gauge.inward)) / thickness;
    }, 0);

    const broke = ahead.length - live.length >= BROKEN_ROW * row;
    if (broke || sway > BUCKLED_SWAY * live.length) {
      const how = broke ? 'broke away from the crush front' : 'buckled instead of crushing';
      const warning = `The specimen ${how}, by ${rounded(stroke)} mm of stroke. Make it shorter, thicker or more curved, or weaken its trigger.`;
      return { outcome: broke ? 'broke' : 'buckled', warning };
    }
  }
  return { outcome: damaged ? 'crushed' : 'intact' };
}
