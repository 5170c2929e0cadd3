/** The kernels of a solver, and the order in which a step runs them. */
import { bodiesKernel } from '../shaders/constraints/bodies.wgsl.ts';
import { followKernel, spreadKernel } from '../shaders/constraints/ties.wgsl.ts';
import { contactKernel } from '../shaders/contact/contact.wgsl.ts';
import { gridKernel } from '../shaders/contact/grid.wgsl.ts';
import { searchKernel } from '../shaders/contact/search.wgsl.ts';
import { nodalVolumeKernel, ownVolumeKernel } from '../shaders/elements/nodal-volume.wgsl.ts';
import { nonlocalKernel } from '../shaders/elements/nonlocal.wgsl.ts';
import type { Kernel } from '../shaders/kernel.ts';
import { nodesKernel } from '../shaders/nodes/nodes.wgsl.ts';
import { wallSurveyKernel } from '../shaders/nodes/wall-survey.wgsl.ts';
import { probeKernel } from '../shaders/probe.wgsl.ts';
import { CODES, LANES, Settings } from '../shaders/records.ts';
import { sampleKernel } from '../shaders/sample.wgsl.ts';
import type { ElementDispatch } from './blocks.ts';
import type { Packed } from './pack.ts';

export const MOST_GROUPS = 65535;
export const groupsFor = (count: number) => Math.ceil(count / LANES);

export interface Pass {
  kernel: Kernel;
  /** In workgroups. */
  size: [number, number];
  /** Buffers of its own. */
  request?: Uint32Array<ArrayBuffer>;
  constants?: ArrayBuffer;
}

function elementPass({ kernel, constants, blocks }: ElementDispatch): Pass {
  const rows = Math.ceil(blocks.length / MOST_GROUPS);
  const columns = Math.ceil(blocks.length / rows);
  const request = new Uint32Array(rows * columns).fill(CODES.NONE);
  request.set(blocks);
  return { kernel, request, constants: constants.finish(), size: [columns, rows] };
}

/** Those that a model has no use for are left out. `contact` has a workgroup for the clock, and those for pairs are added. */
export function planPasses(packed: Packed) {
  const { features, places, patches, probes } = packed;
  const settings = places.map((_, variant) => Settings.read(packed.settings, variant));
  const overVariants = (kernel: Kernel, groups: number): Pass => ({ kernel, size: [groups, places.length] });
  const most = (key: 'faceCount' | 'nodeCount') => groupsFor(Math.max(...settings.map((own) => own[key])));
  /** These kernels stride over a list. */
  const over = (groups: number, kernel: () => Kernel, request?: Uint32Array<ArrayBuffer>): Pass[] =>
    groups ? [{ kernel: kernel(), request, size: [Math.min(groups, MOST_GROUPS), 1] }] : [];
  return {
    search: most('faceCount')
      ? [gridKernel, searchKernel].map((kernel) => overVariants(kernel(features), most('faceCount')))
      : [],
    elements: [
      ...[ownVolumeKernel, nodalVolumeKernel].flatMap((kernel, i) =>
        over(groupsFor(patches[i][0]), () => kernel, patches[i]),
      ),
      ...over(groupsFor(packed.nonlocal[0]), () => nonlocalKernel, packed.nonlocal),
      ...packed.dispatches.map(elementPass),
    ],
    contact: [overVariants(contactKernel(features), 1)],
    nodes: [
      ...(features.wallSurvey ? [overVariants(wallSurveyKernel(features), most('nodeCount'))] : []),
      ...over(groupsFor(packed.tieCount), () => spreadKernel(features)),
      overVariants(nodesKernel(features), most('nodeCount')),
      ...over(packed.linkages.length, () => bodiesKernel(features)),
      ...over(groupsFor(packed.tieCount), () => followKernel(features)),
    ],
    sample: [
      ...over(probes.handles.length, () => probeKernel(features), probes.handles),
      overVariants(sampleKernel(packed.mostWalls, features), packed.sampleGroups),
    ],
  };
}
export type Stage = keyof ReturnType<typeof planPasses>;
