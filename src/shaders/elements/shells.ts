/** The kernels of shells and membranes. */
import { belytschkoTsay } from './belytschko-tsay.wgsl.ts';
import { crushFrontWgsl } from './crush-front.wgsl.ts';
import type { ElementCode } from './element.wgsl.ts';
import { fullyIntegrated } from './fully-integrated.wgsl.ts';
import { membrane } from './membrane.wgsl.ts';
import { sectionWgsl, type SectionCode } from './section.wgsl.ts';
import { isSized } from './shell-size.wgsl.ts';
import { shellWgsl } from './shell.wgsl.ts';
import { triangle } from './triangle.wgsl.ts';

const FORMULATIONS = {
  'belytschko-tsay': () => belytschkoTsay,
  'fully-integrated': () => fullyIntegrated,
  triangle: () => triangle,
  membrane: (section) => membrane(false, section),
  'membrane triangle': (section) => membrane(true, section),
} satisfies Record<string, (section: SectionCode) => Pick<ElementCode, 'rows' | 'stations' | 'wgsl'>>;

/**
 * Of its rows, AXIS is a laminate's direction, and SIZE the element's first sides. FRONT is what each corner can bear,
 * and the row after it how much is consumed. DAMPING starts two rows for each station.
 */
export function shellCode(label: keyof typeof FORMULATIONS, section: SectionCode): ElementCode {
  const { rows, stations, wgsl } = FORMULATIONS[label](section);
  const { laminated, timed, crushable, damped, massScaled } = section;
  const several = (name: string, count: number) => Array.from({ length: count }, (_, i) => (i ? '' : name));
  const ownFrames = laminated && label === 'membrane';
  return {
    ...{ label, stations, crushable, massScaled, timed },
    rows: [
      ...rows,
      ...several('AXIS', ownFrames ? stations : laminated || timed ? 1 : 0),
      ...several('SIZE', isSized(section.materials) ? 1 : 0),
      ...several('FRONT', crushable ? 2 : 0),
      ...several('DAMPING', damped ? 2 * stations : 0),
    ],
    dampingWork: damped ? `dampingWork * outcome.area / ${stations}.0` : undefined,
    wgsl: [sectionWgsl(section, ownFrames), crushable ? crushFrontWgsl : '', shellWgsl, wgsl].join('\n'),
  };
}
