/** The grids and elements of Nastran bulk data, grouped by property. */
import { add, cross, dot, subtract, type Vec3 } from '../../mesh/vector.ts';
import type { Content, IncludeReader } from '../../scene/includes.ts';
import { narrowBytes } from '../../scene/text.ts';
import { CORNER_COUNTS, MeshBuilder, Numbering, Tally, type MeshFile, type Shape } from './builder.ts';
import { eachCard, type Card } from './nastran-cards.ts';
import { fromCylindrical, fromSpherical, systemThrough, type System } from './systems.ts';
import { Lines, refusal, type Place } from './text.ts';

/** Each card's shape, and the most grids that it may have between its corners. */
const ELEMENTS = new Map(
  (
    [
      ['CONM1 CONM2', 'point', 0],
      ['CROD CONROD CTUBE CBAR CBEAM CBEND CBUSH CBUSH1D CGAP CVISC', 'line', 0],
      ['CTRIA3 CTRIAR', 'triangle', 0],
      ['CTRIA6', 'triangle', 3],
      ['CQUAD4 CQUADR CSHEAR', 'quadrilateral', 0],
      ['CQUAD8', 'quadrilateral', 4],
      ['CQUAD CQUAD9', 'quadrilateral', 5],
      ['CTETRA', 'tetrahedron', 6],
      ['CPYRAM CPYRA', 'pyramid', 8],
      ['CPENTA', 'wedge', 9],
      ['CHEXA', 'hexahedron', 12],
    ] as [string, Shape, number][]
  ).flatMap(([names, shape, middles]) => names.split(' ').map((name) => [name, { shape, middles }] as const)),
);

/** The size of each solid's bottom face, and the order that turns it inside out. */
const MIRRORS: Partial<Record<Shape, [number, number[]]>> = {
  tetrahedron: [3, [0, 2, 1, 3]],
  'quadratic tetrahedron': [3, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]],
  pyramid: [4, [0, 3, 2, 1, 4]],
  wedge: [3, [0, 2, 1, 3, 5, 4]],
  hexahedron: [4, [0, 3, 2, 1, 4, 7, 6, 5]],
};

const isGeometry = (name: string) => /^(GRID|GRDSET|CORD[12][RCS])$/.test(name);
const DEEPEST_SYSTEM = 200;

/** Only whole numbers follow the coordinates. A tab after a full field moves the rest along, and leaves a blank. */
function checkGrid(card: Card): void {
  card.checkContinued(5);
  if ((card.isBlank(3) || card.isBlank(4)) && card.text(5).concat(card.text(6)).includes('.'))
    throw refusal(card, 'its coordinates are not in their fields', 'Give each 8 columns, or part them by commas.');
}

/** Grids, and the systems that they are given in. Each may be defined by the other, in any order. */
class Grids {
  readonly numbering = new Numbering('node');
  private usualSystem = 0;
  /** The system of each grid that is still in its own coordinates; undefined for the usual one. */
  private readonly systemIds: (number | undefined)[] = [];
  private readonly definitions = new Map<number, Place & { type: string; points(): Vec3[] }>();
  private readonly systems = new Map<number, System>([[0, (point) => point]]);
  private readonly firstUses = new Map<number, Place>();
  private depth = 0;

  constructor(private readonly builder: MeshBuilder) {}

  private systemField(card: Card): number | undefined {
    if (card.isBlank(1)) return undefined;
    const id = card.id(1, 'a system');
    if (!this.firstUses.has(id)) this.firstUses.set(id, { file: card.file, line: card.line });
    return id;
  }

  read(card: Card): void {
    const { builder, numbering } = this;
    const { name, file, line } = card;
    if (name === 'GRID') {
      checkGrid(card);
      const [id, system, point] = [card.id(0, 'a grid'), this.systemField(card), card.vector(2)];
      const twin = numbering.find(id);
      const isRepeat =
        twin !== undefined &&
        this.systemIds[twin] === system &&
        builder.positionOf(twin).every((x, axis) => x === point[axis]);
      if (isRepeat) return;
      numbering.add(id, builder.addNode(id, ...point), card);
      this.systemIds.push(system);
    } else if (name === 'GRDSET') this.usualSystem = this.systemField(card) ?? 0;
    else if (name[4] === '2') {
      card.checkContinued(11);
      const [parent, points] = [this.systemField(card) ?? 0, [2, 5, 8].map((first) => card.vector(first))];
      this.define(card, 0, () => points.map(this.system(parent)));
    } else {
      for (const first of card.isBlank(4) ? [0] : [0, 4]) {
        const ids = [1, 2, 3].map((i) => card.id(first + i, 'a grid'));
        this.define(card, first, () => ids.map((id) => this.position(numbering.placeOf(id, { file, line }))));
      }
    }
    if (name.startsWith('GR') && !card.isBlank(6) && card.value(6)) builder.unread.add('constraints on grids', card);
  }

  private define(card: Card, field: number, points: () => Vec3[]): void {
    const id = card.id(field, 'a system');
    if (this.definitions.has(id)) throw refusal(card, `system ${id} is given twice`, 'Renumber or remove one.');
    this.definitions.set(id, { file: card.file, line: card.line, type: card.name[5], points });
  }

  private system(id: number): System {
    if (this.systems.has(id)) return this.systems.get(id)!;
    const definition = this.definitions.get(id);
    if (!definition)
      throw refusal(this.firstUses.get(id)!, `there is no coordinate system ${id}`, 'Define it by CORD1 or CORD2.');
    if (++this.depth > DEEPEST_SYSTEM)
      throw refusal(definition, `system ${id} is defined through itself`, 'Define it in another.');
    const [origin, onZ, inXz] = definition.points();
    this.depth--;
    const fromZxy = systemThrough(origin, onZ, inXz, definition);
    const straighten = { C: fromCylindrical, S: fromSpherical }[definition.type];
    this.systems.set(id, (point) => {
      const [x, y, z] = straighten?.(point) ?? point;
      return fromZxy([z, x, y]);
    });
    return this.systems.get(id)!;
  }

  private position(place: number): Vec3 {
    return this.system(this.systemIds[place] ?? this.usualSystem)(this.builder.positionOf(place));
  }

  /** Takes every grid to the basic system. */
  settle(): void {
    this.systemIds.forEach((id, place) => {
      if (!(id ?? this.usualSystem)) return;
      this.builder.positions.values.set(this.position(place), 3 * place);
      this.systemIds[place] = 0;
    });
  }
}

/** Nastran takes a solid's bottom face in either direction. */
function isMirrored(builder: MeshBuilder, nodes: number[], shape: Shape): boolean {
  const size = MIRRORS[shape]?.[0];
  if (!size) return false;
  const at = nodes.map((node) => builder.positionOf(node));
  const normal = cross(subtract(at[2], at[0]), subtract(at[size - 1], at[1]));
  const hasTopFace = CORNER_COUNTS[shape] === 2 * size;
  let rise: Vec3 = [0, 0, 0];
  for (let i = 0; i < size; i++) rise = add(rise, subtract(at[hasTopFace ? size + i : size], at[i]));
  return dot(normal, rise) < 0;
}

export function readNastran(content: Content, file: string, include?: IncludeReader): MeshFile {
  const bytes = narrowBytes(content, file);
  const builder = new MeshBuilder(file);
  const [grids, mirrored] = [new Grids(builder), new Tally()];
  eachCard(new Lines(bytes, file), include, isGeometry, (card) => {
    if (isGeometry(card.name)) grids.read(card);
    else if (card.name === 'BEGIN BULK') builder.unread.merge('the control sections');
    else if (card.name.startsWith('BEGIN'))
      throw refusal(card, 'superelements and modules are not read', 'Export the mesh as one bulk data section.');
    else if (!ELEMENTS.has(card.name)) builder.unread.add(card.name, card);
  });
  grids.settle();

  const [groups, places] = [new Map<number | string, number>(), [] as number[]];
  const readElement = (card: Card, { shape, middles }: { shape: Shape; middles: number }) => {
    const { name } = card;
    const id = card.id(0, 'an element');
    const first = name.startsWith('CON') ? 1 : 2;
    const property = first === 1 ? name : card.isBlank(1) ? id : card.value(1) || card.text(1);
    if (!groups.has(property)) groups.set(property, builder.group(first === 1 ? name : `property ${property}`));

    // A bush may have the ground for one end.
    if (name.startsWith('CBUSH') && !card.value(3)) shape = 'point';
    const after = first + CORNER_COUNTS[shape];
    let given = 0;
    for (let i = 0; i < middles; i++) if (card.value(after + i)) given++;
    if (shape === 'tetrahedron' && given === middles) shape = 'quadratic tetrahedron';
    else if (given) builder.lowered.add(name, card);
    let nodes: number[] = [];
    for (let i = 0; i < CORNER_COUNTS[shape]; i++)
      nodes.push(grids.numbering.placeOf(card.id(first + i, 'a grid'), card));

    if (isMirrored(builder, nodes, shape)) {
      nodes = MIRRORS[shape]![1].map((corner) => nodes[corner]);
      mirrored.add(name, card);
    }
    // A card that comes twice, as from two includes, is one element.
    if (places[id] !== undefined && builder.nodesOf(places[id]).join() === nodes.join()) return;
    for (let i = after + middles; i < card.length; i++) {
      if (card.isBlank(i) || card.value(i) === 0) continue;
      builder.unread.add(`the fields after the grids of ${name}`, card);
      break;
    }
    places[id] = builder.addElement(id, shape, nodes, groups.get(property)!);
  };
  const isElement = (name: string) => ELEMENTS.has(name);
  eachCard(new Lines(bytes, file), include, isElement, (card) => {
    if (isElement(card.name)) readElement(card, ELEMENTS.get(card.name)!);
  });
  builder.warnings.push(
    ...mirrored.warnings('these solids are numbered inside out, and have been turned', 'Check that none is tangled.'),
  );
  return builder.finish();
}
