/** The work that each part has absorbed, from the elements' own totals. */
import type { ModelPart } from '../mesh/model.ts';
import { ELEMENT_ROWS } from '../shaders/elements/element-records.ts';
import { LANES } from '../shaders/records.ts';
import type { Places } from './blocks.ts';
import { readMemory } from './buffers.ts';
import type { Device, DeviceBuffer } from './device.ts';

const ROW_FLOATS = 4 * LANES;

/** Where an element group's blocks lie in `state`, in rows. */
export interface StateRows {
  part: ModelPart['name'];
  first: number;
  end: number;
  blockRows: number;
}

export const stateRowsOf = ({ teams }: Places): StateRows[] =>
  teams.flatMap((team) => {
    if (!('part' in team) || !team.code) return [];
    const blockRows = ELEMENT_ROWS.length + team.code.rows.length;
    const end = team.firstState + blockRows * Math.ceil(team.count / LANES);
    return { part: team.part.name, first: team.firstState, end, blockRows };
  });

/** In mJ, by the part's name, after all that has been submitted. */
export async function readPartWork(
  device: Device,
  state: DeviceBuffer,
  groups: StateRows[],
): Promise<Map<string, number>> {
  const work = new Map<string, number>();
  if (!groups.length) return work;
  const start = groups[0].first;
  const span = { buffer: state, offset: 4 * ROW_FLOATS * start, size: 4 * ROW_FLOATS * (groups.at(-1)!.end - start) };
  const [{ floats }] = await readMemory(device, [span]);
  for (const { part, first, end, blockRows } of groups) {
    let total = work.get(part) ?? 0;
    for (let row = first - start; row < end - start; row += blockRows) {
      // Work is the first float of each lane in the rows that every element has.
      for (let at = 0; at < ELEMENT_ROWS.length * ROW_FLOATS; at += 4) total += floats[row * ROW_FLOATS + at];
    }
    work.set(part, total);
  }
  return work;
}
