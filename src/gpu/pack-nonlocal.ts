/** The neighbours over which materials average, as the elements lie at the start. */
import { cornersOf } from '../mesh/element.ts';
import { meanOf } from '../mesh/mass-properties.ts';
import type { Model, ModelPart } from '../mesh/model.ts';
import { PointGrid } from '../mesh/point-grid.ts';
import type { SolidSection } from '../mesh/sections.ts';
import { norm, subtract, type Vec3 } from '../mesh/vector.ts';
import { InputError } from '../scene/problems.ts';
import { ELEMENT_ROWS } from '../shaders/elements/element-records.ts';
import { LANES } from '../shaders/records.ts';
import type { BlockLayout } from './blocks.ts';
import { floatBits, type Tables } from './tables.ts';
import type { PartTeam } from './teams.ts';

/** At two words each, they fit a buffer of the default limit. */
const MOST_LINKS = 1.5e7;

/** A weight may be infinite at 0. One such as 1 / r has about its mean over an element at this share of the side. */
const OWN_DISTANCE = 0.35;

const SAMPLES = 12;

/**
 * The integral of a weight along a ring of this radius, or along a line if it is infinite, that passes at `distance`.
 * Arcs of distance x sinh(t) crowd the samples where the weight peaks.
 */
function sweep(weight: (distance: number) => number, reach: number, distance: number, radius: number): number {
  const straight = radius === Infinity;
  const chord = Math.sqrt(reach ** 2 - distance ** 2);
  const longest = straight ? chord : 2 * radius * Math.asin(Math.min(chord / (2 * radius), 1));
  const step = Math.asinh(longest / distance) / SAMPLES;
  let sum = 0;
  for (let t = step / 2; t < SAMPLES * step; t += step) {
    const arc = distance * Math.sinh(t);
    const across = straight ? arc : 2 * radius * Math.sin(arc / (2 * radius));
    sum += weight(Math.sqrt(distance ** 2 + across ** 2)) * Math.sqrt(distance ** 2 + arc ** 2);
  }
  return sum * step;
}

interface Member {
  row: number;
  middle: Vec3;
  volume: number;
}

/** How much a member counts at a point. Weights are those of three dimensions: a planar element is a prism or a ring. */
function influenceIn({ formulation, planar, thickness, layers }: SolidSection) {
  const { reach, weight } = layers[0].material.nonlocal!;
  const rings = formulation === 'axisymmetric';
  return (point: Vec3, { middle, volume }: Member): number => {
    const apart = norm(subtract(middle, point));
    if (apart >= reach) return 0;
    const side = planar ? Math.sqrt(volume / (rings ? 2 * Math.PI * middle[0] : thickness)) : Math.cbrt(volume);
    const distance = Math.max(apart, Math.min(OWN_DISTANCE * side, reach / 2));
    if (!planar) return volume * weight(distance);
    if (!rings) return volume * sweep(weight, reach, distance, Infinity);
    const radius = Math.sqrt(point[0] * middle[0]);
    return (volume * sweep(weight, reach, distance, radius)) / radius;
  };
}

/** A point and its reflections in the planes of symmetry beside a part, so that it averages as the whole body would. */
function imagesIn({ scene }: Model, { section }: ModelPart, members: Member[]) {
  const { reach } = section.layers[0].material.nonlocal!;
  const normals = !section.planar ? 'xyz' : section.thickness ? 'xy' : 'y';
  const reflections = [...'xyz'].map((name, axis) => {
    const planes = scene.symmetry.flatMap(({ normal, at }) => (normal === name && normals.includes(name) ? at : []));
    const low = Math.max(...planes.filter((at) => members.every(({ middle }) => middle[axis] > at)));
    const high = Math.min(...planes.filter((at) => members.every(({ middle }) => middle[axis] < at)));
    const reflect = (x: number, plane: number, next: number): number[] => {
      const image = 2 * plane - x;
      return image > low - reach && image < high + reach && Number.isFinite(plane)
        ? [image, ...reflect(image, next, plane)]
        : [];
    };
    return (x: number) => [x, ...reflect(x, low, high), ...reflect(x, high, low)];
  });
  return (point: Vec3): Vec3[] => {
    const [xs, ys, zs] = reflections.map((along, axis) => along(point[axis]));
    return xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Vec3 => [x, y, z])));
  };
}

/** The teams are those of one part. */
function addLists(tables: Tables, model: Model, teams: PartTeam[]): number[] {
  const { part } = teams[0];
  const section = part.section as SolidSection;
  const { reach } = section.layers[0].material.nonlocal!;
  const members = teams.flatMap(({ elements, firstState, code }) => {
    const rows = [...ELEMENT_ROWS, ...code!.rows];
    return elements.map((element, i) => ({
      row: (firstState + Math.floor(i / LANES) * rows.length + rows.indexOf('NONLOCAL')) * LANES + (i % LANES),
      middle: meanOf(cornersOf(model.positions, model, element)),
      volume: model.elementMass[element] / section.density,
    }));
  });
  const [influence, images] = [influenceIn(section), imagesIn(model, part, members)];
  const grid = new PointGrid(reach);
  members.forEach(({ middle }, i) => grid.add(i, middle, reach));
  let links = 0;
  return members.map(({ row, middle }, done) => {
    const shares = new Map<number, number>();
    let total = 0;
    for (const image of images(middle)) {
      for (const other of new Set(grid.near(image))) {
        const share = influence(image, members[other]);
        if (share > 0) shares.set(other, (shares.get(other) ?? 0) + share);
        total += share;
      }
    }
    links += shares.size;
    if (links > MOST_LINKS) {
      const cause = `each element averages over about ${Math.round(links / (done + 1))} others, which is too many for ${members.length} elements`;
      const mend = 'Use larger elements, a shorter nonlocal length, or a local material away from the damage.';
      throw new InputError({ path: ['parts', part.name], cause, mend });
    }
    const list = new Uint32Array(2 + 2 * shares.size);
    list.set([row, shares.size]);
    let at = 2;
    for (const [other, share] of shares) {
      list[at++] = members[other].row;
      list[at++] = floatBits(share / total);
    }
    return tables.add(list);
  });
}

/** The request of the kernel in `nonlocal.wgsl.ts`. */
export function packNonlocal({ tables, places }: BlockLayout, models: Model[]): Uint32Array<ArrayBuffer> {
  const lists = models.flatMap((model, variant) => {
    const teams = places[variant].teams.filter((team): team is PartTeam => !!team.code?.rows.includes('NONLOCAL'));
    return [...new Set(teams.map(({ part }) => part))].flatMap((part) =>
      addLists(
        tables,
        model,
        teams.filter((team) => team.part === part),
      ),
    );
  });
  return Uint32Array.from([lists.length].concat(lists));
}
