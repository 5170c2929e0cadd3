/** The values and history of a picked element and node. */
import { fieldOf } from '../../index.ts';
import { elementAt, partOf } from '../../mesh/model.ts';
import { add, norm, subtract, vectorAt } from '../../mesh/vector.ts';
import { CONTOURS, isContoured, isLayered, isNodal, nodeVector, type NodeField } from '../../render/contours.ts';
import { lookOf } from '../../render/looks.ts';
import type { Picked } from '../../render/pick.ts';
import { axisTitle, TIME_AXIS, type Chart, type Line } from '../../report/charts.ts';
import { formatFigure } from '../../report/table.ts';
import { COLOURS } from '../../report/trace.ts';
import { frameAt, type ElementField, type Frame } from '../../results/frames.ts';
import { numberingOf } from '../../results/numbers.ts';
import { KIND, KINDS, nodesOf } from '../../scene/cells.ts';
import { FAILURE_MODES } from '../../shaders/frame-records.ts';
import { PlotGroup } from '../compare/plot-group.ts';
import { element, find, setChoices } from '../dom.ts';
import type { Subject } from './pane.ts';
import type { Stage } from './stage.ts';

const partList = find<HTMLSelectElement>('#probe-part');
const [elementInput, nodeInput] = ['#probe-element', '#probe-node'].map((id) => find<HTMLInputElement>(id));

const triple = (vector: number[]) => vector.map((value) => formatFigure(Math.abs(value) < 1e-6 ? 0 : value)).join(', ');

const KIND_WORDS: Partial<Record<string, string>> = { spring: 'spring', weld: 'weld', mass: 'point mass' };

/** Those that say something about the element. */
const fieldsOf = ({ geometry }: Subject, { element }: Picked) =>
  [...geometry.fields, 'thickness' as const].filter((field) => isContoured(lookOf(partOf(geometry, element)), field));

const hasLength = ({ geometry }: Subject, { element }: Picked) =>
  geometry.kinds[element] === KIND.line && !partOf(geometry, element).rigid;

/** How much further apart a line's nodes are than at the start. */
function extensionOf({ geometry, frames }: Subject, frame: Frame, { element }: Picked): number {
  const [from, to] = nodesOf(geometry, element);
  const lengthIn = ({ data }: Frame) => norm(subtract(vectorAt(data, to), vectorAt(data, from)));
  return lengthIn(frame) - lengthIn(frames[0]);
}

export class Probe extends PlotGroup {
  /** The pick whose numbers are in the fields. */
  private numbered?: Picked;

  constructor(private readonly stage: Stage) {
    super([find('#node-plot'), find('#element-plot')], (time) => stage.timeline.seek(time));
    for (const control of [partList, elementInput, nodeInput])
      control.addEventListener('change', () => this.choose(control));
  }

  private get pane() {
    return this.stage.shown.find(({ view }) => view?.picked) ?? this.stage.shown.at(0);
  }

  /** The keyboard's way to pick. */
  private choose(changed: HTMLElement): void {
    const { pane } = this;
    if (!pane) return;
    const { geometry } = pane.subject;
    const { connectivity, stride } = geometry;
    const part = geometry.parts[Number(partList.value)];
    const { findElement, findNode } = numberingOf(geometry, part);
    const typed = (input: HTMLInputElement, find: (number: number) => number | undefined, thing: string) => {
      const found = Number.isInteger(input.valueAsNumber) ? find(input.valueAsNumber) : undefined;
      input.setCustomValidity(found === undefined ? `"${part.name}" has no ${thing} with this number.` : '');
      return input.reportValidity() ? found : undefined;
    };
    if (changed === nodeInput) {
      const node = typed(nodeInput, findNode, 'node');
      if (node === undefined) return;
      const own = { ...geometry, connectivity: connectivity.subarray(stride * part.firstElement) };
      return this.stage.pick(pane, { element: part.firstElement + elementAt(own, node), node });
    }
    const element = changed === elementInput ? typed(elementInput, findElement, 'element') : part.firstElement;
    if (element !== undefined) this.stage.pick(pane, { element, node: connectivity[stride * element] });
  }

  draw(): void {
    const { subject, view } = this.pane ?? {};
    const picked = view?.picked;
    const parts = subject?.geometry.parts ?? [];
    const part = Math.max(
      parts.findLastIndex(({ firstElement }) => firstElement <= (picked?.element ?? 0)),
      0,
    );
    setChoices(
      partList,
      parts.map(({ name }, i) => [String(i), name]),
      String(part),
    );
    find('#probe-hint').hidden = !!picked;
    find('#probe-results').hidden = !picked;
    if (!subject || !picked) return;

    const { numberOfElement, numberOfNode } = numberingOf(subject.geometry, parts[part]);
    const numbers = [numberOfElement(picked.element)!, numberOfNode(picked.node)!];
    [elementInput, nodeInput].forEach((input, i) => {
      if (picked === this.numbered) return;
      input.value = String(numbers[i]);
      input.setCustomValidity('');
    });
    this.numbered = picked;
    const frame = frameAt(subject.geometry, subject.frames, this.stage.timeline.time);
    const values = this.values(subject, frame, picked);
    find('#probe-values').replaceChildren(
      ...values.flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]),
    );
    const charts = [this.nodeChart(subject, picked, numbers[1]), this.elementChart(subject, picked, numbers[0])];
    this.show(
      charts.filter((chart) => chart !== undefined),
      subject.end,
    );
  }

  private read({ geometry }: Subject, frame: Frame, field: ElementField, { element }: Picked): number {
    return fieldOf(
      geometry,
      frame,
      field,
      isLayered(field) ? Math.min(this.stage.options.level, geometry.levels.length) : 0,
    )[element];
  }

  private values(subject: Subject, frame: Frame, picked: Picked): [string, string][] {
    const { geometry } = subject;
    const { centre, kinds } = geometry;
    const part = partOf(geometry, picked.element);
    const thickness = this.read(subject, frame, 'thickness', picked);
    const isEroded = thickness < 0;
    const kind = KIND_WORDS[part.family ?? 'shell'] ?? KINDS[kinds[picked.element]];
    const about: [string, string][] = [['Element', [part.rigid && 'rigid', kind].filter(Boolean).join(' ')]];
    if (isEroded) about[0][1] += hasLength(subject, picked) ? ', broken' : ', eroded';
    else if (hasLength(subject, picked))
      about.push(['Extension (mm)', formatFigure(extensionOf(subject, frame, picked))]);
    const ofElement = fieldsOf(subject, picked).map((field): [string, string] => {
      const value = this.read(subject, frame, field, picked);
      return [
        axisTitle(CONTOURS[field]),
        isEroded ? 'eroded' : field === 'failureMode' ? FAILURE_MODES[value][1] : formatFigure(value),
      ];
    });
    return [
      ...about,
      ...ofElement,
      ['Node at (mm)', triple(add(vectorAt(frame.data, picked.node), centre))],
      ['Moved by (mm)', triple(nodeVector(subject, frame, 'displacement', picked.node))],
      ['Velocity (m/s)', triple(nodeVector(subject, frame, 'velocity', picked.node))],
    ];
  }

  /** There is none for what does not deform. */
  private elementChart(subject: Subject, picked: Picked, number: number): Chart | undefined {
    const { contour, level } = this.stage.options;
    const fields = fieldsOf(subject, picked);
    const field = fields.find((one) => one === contour && one !== 'failureMode') ?? fields.at(0);
    if (!field && !hasLength(subject, picked)) return undefined;
    const frames = subject.frames.filter((frame) => this.read(subject, frame, 'thickness', picked) >= 0);
    const time = frames.map(({ time_ms }) => time_ms);
    const y = frames.map((frame) =>
      field ? this.read(subject, frame, field, picked) : extensionOf(subject, frame, picked),
    );
    const axis = field ? CONTOURS[field] : { label: 'Extension', unit: 'mm' };
    const hasLayers = field && isLayered(field) && !partOf(subject.geometry, picked.element).family;
    const note = hasLayers ? (subject.geometry.levels[level - 1] ?? 'largest of all layers') : '';
    const lines = time.length ? [{ name: axis.label, colour: COLOURS[0], x: time, y, time }] : [];
    return { title: `Element ${number}`, note, x: TIME_AXIS, y: axis, lines };
  }

  private nodeChart(subject: Subject, { node }: Picked, number: number): Chart {
    const { contour } = this.stage.options;
    const field: NodeField = isNodal(contour) ? contour : 'displacement';
    const time = subject.frames.map(({ time_ms }) => time_ms);
    const y = subject.frames.map((frame) => norm(nodeVector(subject, frame, field, node)));
    const line: Line = { name: CONTOURS[field].label, colour: COLOURS[0], x: time, y, time };
    return { title: `Node ${number}`, note: 'magnitude', x: TIME_AXIS, y: CONTOURS[field], lines: [line] };
  }
}
