/** The mesh of an Abaqus input file: nodes, elements, sets and surfaces, in parts and instances or not. */
import { add, norm, rotate, subtract, unit, type Vec3 } from '../../mesh/vector.ts';
import type { Content, IncludeReader } from '../../scene/includes.ts';
import { checkCount, LIMITS } from '../../scene/limits.ts';
import { suggest } from '../../scene/problems.ts';
import { eachLine, numbersOf, parameterOf, readBlocks, unquoted, type Block } from './abaqus-blocks.ts';
import { elementTypeOf, faceNodes } from './abaqus-elements.ts';
import { CORNER_COUNTS, MeshBuilder, Numbering, Tally, type MeshFile } from './builder.ts';
import { DEGREE, fromCylindrical, systemThrough, type System } from './systems.ts';
import { refusal, type Fields, type Place } from './text.ts';

const MESH_KEYWORDS = /^(HEADING|PREPRINT|(END)?(PART|ASSEMBLY|INSTANCE)|SYSTEM|NODE|ELEMENT|NSET|ELSET|SURFACE)$/;
/** Without these the mesh would be another. */
const GENERATORS = /^(NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|IMPORT)$/;
const WRITE_OUT = 'Export the mesh with every node and element written out.';

type Noun = 'node' | 'element';

interface NamedSet {
  name: string;
  places: number[];
  isInternal: boolean;
}

/** An instance, or the model outside all instances. Each has its own numbers and names, in which case is ignored. */
class Scope {
  readonly numbering = { node: new Numbering('node'), element: new Numbering('element') };
  readonly sets = { node: new Map<string, NamedSet>(), element: new Map<string, NamedSet>() };

  constructor(
    readonly name: string,
    readonly blocks: Block[],
    readonly place?: System,
  ) {}

  qualified(name: string): string {
    return this.name ? `${this.name}.${name}` : name;
  }

  set(noun: Noun, name: string, isInternal = false): number[] {
    const [sets, key] = [this.sets[noun], name.toUpperCase()];
    if (!sets.has(key)) sets.set(key, { name: this.qualified(name), places: [], isInternal });
    return sets.get(key)!.places;
  }
}

const pointAt = (row: number[], first: number): Vec3 => [row[first] ?? 0, row[first + 1] ?? 0, row[first + 2] ?? 0];

/** An instance is moved, and then turned about an axis through two points. */
function placementOf(block: Block): System | undefined {
  const [move, turn = []] = numbersOf(block, [3, 7], 'a translation, even if it is "0, 0, 0", and then a rotation');
  if (!move) return undefined;
  const [shift, origin, angle] = [pointAt(move, 0), pointAt(turn, 0), turn[6]];
  if (!angle) return (point) => add(point, shift);
  const span = subtract(pointAt(turn, 3), origin);
  if (!norm(span)) throw refusal(block, 'the two points of its axis are the same', 'Move one of them.');
  const axis = unit(span);
  return (point) => add(origin, rotate(subtract(add(point, shift), origin), axis, angle * DEGREE));
}

function systemOf(block: Block): System | undefined {
  const [first, second] = numbersOf(block, [6, 3], 'the origin and a point on x, and then a point in the plane');
  if (!first) return undefined;
  const [origin, onX] = [pointAt(first, 0), pointAt(first, 3)];
  if (first.length <= 3) return (point) => add(point, origin);
  if (second) return systemThrough(origin, onX, pointAt(second, 0), block);
  // With two points, z stays as it is.
  const [x, y] = subtract(onX, origin);
  return systemThrough(origin, add(origin, [x, y, 0]), add(origin, [-y, x, 0]), block);
}

/** The model outside the instances is last, since it may refer to them. */
function findScopes(blocks: Block[], builder: MeshBuilder): Scope[] {
  const parts = new Map<string, { start: Block; blocks: Block[]; isUsed?: boolean }>();
  const [model, instances] = [new Scope('', []), new Map<string, Scope>()];
  let open = model.blocks;
  // Each instance reads its part again.
  let [keywords, bytes] = [0, 0];
  const count = (repeated: Block[], instance: Block) => {
    for (const { data } of repeated) for (const lines of data) bytes += lines.bytes.length;
    checkCount((keywords += repeated.length), LIMITS.keywords, 'keywords in the instances', instance);
    checkCount(bytes, LIMITS.bytes, 'bytes in the instances', instance);
  };
  for (const block of blocks) {
    const { keyword, title } = block;
    if (GENERATORS.test(keyword)) throw refusal(block, `${title} is not read`, WRITE_OUT);
    if (!MESH_KEYWORDS.test(keyword)) builder.unread.add(title, block);
    if (keyword === 'ENDPART' || keyword === 'ENDINSTANCE') open = model.blocks;
    else if (keyword !== 'PART' && keyword !== 'INSTANCE') open.push(block);
    else {
      const name = parameterOf(block, 'NAME');
      const key = name.toUpperCase();
      if ((keyword === 'PART' ? parts : instances).has(key))
        throw refusal(block, `"${name}" is given twice`, 'Rename one.');
      if (keyword === 'PART') {
        parts.set(key, { start: block, blocks: (open = []) });
        continue;
      }
      const wanted = parameterOf(block, 'PART');
      const part = parts.get(wanted.toUpperCase());
      if (!part) throw refusal(block, `there is no part "${wanted}"`, suggest(wanted, [...parts.keys()]));
      part.isUsed = true;
      count(part.blocks, block);
      instances.set(key, new Scope(name, (open = [...part.blocks]), placementOf(block)));
    }
  }
  const scopes = [...instances.values()];
  for (const { start, blocks, isUsed } of parts.values()) {
    const name = parameterOf(start, 'NAME');
    // A file with no assembly has its parts where they are.
    if (!instances.size) scopes.push(new Scope(name, blocks));
    else if (!isUsed) builder.unread.add(`part "${name}", which has no instance`, start);
  }
  return [...scopes, model];
}

class AbaqusReader {
  /** Numbers in sets that stand for nothing. Abaqus lets them pass too. */
  readonly absent = new Tally();
  private readonly scopes: Map<string, Scope>;

  constructor(
    private readonly builder: MeshBuilder,
    scopes: Scope[],
  ) {
    this.scopes = new Map(scopes.map((scope) => [scope.name.toUpperCase(), scope]));
  }

  /** What a number or a set's name stands for. Either may follow an instance's name and a dot. */
  private find(scope: Scope, noun: Noun, text: string, where: Place): number[] {
    if (/^\d+$/.test(text)) return [scope.numbering[noun].placeOf(Number(text), where)];
    const set = scope.sets[noun].get(text.toUpperCase());
    this.builder.countMembers(set?.places.length ?? 0, where);
    if (set) return set.places;
    const [, owner, rest] = /^([^.]+)\.(.+)$/.exec(text) ?? [];
    const inner = this.scopes.get(owner?.toUpperCase());
    if (inner) return this.find(inner, noun, rest, where);
    const names = [...scope.sets[noun].keys()];
    throw refusal(where, `there is no ${noun} set "${text}" before this line`, suggest(text, names));
  }

  private findField(scope: Scope, noun: Noun, fields: Fields, index: number): number[] {
    const id = fields.value(index);
    if (Number.isInteger(id)) return [scope.numbering[noun].placeOf(id, fields)];
    return this.find(scope, noun, unquoted(fields.text(index)), fields);
  }

  private readNodes(scope: Scope, block: Block, system?: System): void {
    const [given, name] = [block.parameters.get('SYSTEM')?.toUpperCase() ?? 'R', block.parameters.get('NSET')];
    if (given !== 'R' && given !== 'C') throw refusal(block, `SYSTEM=${given} is not read`, 'Give x, y and z.');
    const steps = [given === 'C' ? fromCylindrical : undefined, system, scope.place].filter((step) => !!step);
    const set = name ? scope.set('node', name) : undefined;
    eachLine(block, (fields) => {
      const id = fields.id(0, 'a node');
      const place = this.builder.addNode(id, ...steps.reduce((point, step) => step(point), fields.vector(1)));
      scope.numbering.node.add(id, place, fields);
      // They are a normal, or else decimal commas have split the coordinates.
      if (fields.length > 4 && [4, 5, 6].some((index) => fields.value(index)))
        this.builder.unread.add('the numbers after the coordinates of *NODE', fields);
      set?.push(place);
    });
  }

  private readElements(scope: Scope, block: Block): void {
    const { builder } = this;
    const [typeName, name] = [parameterOf(block, 'TYPE').toUpperCase(), block.parameters.get('ELSET')];
    const type = elementTypeOf(typeName);
    if (!type) throw refusal(block, `elements of type ${typeName} are not known`, 'Change the type, or remove them.');
    const { shape, count } = type;
    const set = name ? scope.set('element', name) : undefined;
    const own = name && scope.sets.element.get(name.toUpperCase())!.name;
    const group = builder.group(...(own || scope.name ? [own!, scope.name].filter(Boolean) : [typeName]));

    let [id, nodes]: [number | undefined, number[]] = [undefined, []];
    const miscounted = (where: Place) =>
      refusal(where, `element ${id} has ${nodes.length} nodes, and a ${typeName} has ${count}`, 'Correct its line.');
    let last: Place = block;
    eachLine(block, (fields, goesOn) => {
      let index = 0;
      id ??= fields.id(index++, 'an element');
      for (; index < fields.length; index++) {
        const node = fields.value(index);
        if (node >= 0) nodes.push(scope.numbering.node.placeOf(node, fields));
        else if (!fields.isBlank(index)) nodes.push(this.findField(scope, 'node', fields, index)[0]);
      }
      last = fields;
      // A connector may have the ground for one end, and a beam one more node for its direction.
      const isGrounded = typeName.startsWith('CONN') && nodes.length === 1;
      if (nodes.length < count && goesOn && !isGrounded) return;
      if ((nodes.length < count && !isGrounded) || nodes.length > count + Number(shape === 'line'))
        throw miscounted(fields);
      if (count > CORNER_COUNTS[shape]) builder.lowered.add(typeName, block);
      if (shape === 'line') nodes[1] = nodes[count - 1];
      const place = builder.addElement(id, isGrounded ? 'point' : shape, nodes, group);
      scope.numbering.element.add(id, place, fields);
      set?.push(place);
      [id, nodes] = [undefined, []];
    });
    if (id !== undefined) throw miscounted(last);
  }

  private readSet(scope: Scope, block: Block, noun: Noun): void {
    const { parameters, keyword } = block;
    const [name, instance] = [parameterOf(block, keyword), parameters.get('INSTANCE')];
    const source = instance ? this.scopes.get(instance.toUpperCase()) : scope;
    if (!source) throw refusal(block, `there is no instance "${instance}"`, 'Correct its name.');
    const found: number[] = [];
    let isListOfSets = false;
    if (noun === 'node' && parameters.has('ELSET')) {
      for (const element of this.find(source, 'element', parameterOf(block, 'ELSET'), block))
        found.push(...this.builder.nodesOf(element));
    }
    eachLine(block, (fields) => {
      if (parameters.has('GENERATE')) {
        const [first, last] = [0, 1].map((index) => fields.id(index, `the ${index ? 'last' : 'first'} ${noun}`));
        const step = fields.isBlank(2) ? 1 : fields.id(2, 'the step');
        if (!step || last < first) throw refusal(fields, 'the range does not rise', 'Give the first, last and step.');
        const spend = (count: number) => this.builder.countMembers(count, fields);
        for (const place of source.numbering[noun].within(first, last, step, spend)) found.push(place);
        return;
      }
      for (let index = 0; index < fields.length; index++) {
        if (fields.isBlank(index)) continue;
        const id = fields.value(index);
        isListOfSets ||= Number.isNaN(id);
        if (id >= 0 && source.numbering[noun].find(id) === undefined) this.absent.add(name, fields);
        else for (const place of this.findField(source, noun, fields, index)) found.push(place);
      }
    });
    const set = scope.set(noun, name, parameters.has('INTERNAL'));
    if (isListOfSets) this.builder.countMembers(set.length, block);
    // Without repeats, a set that lists itself cannot keep doubling.
    for (const place of isListOfSets ? new Set([...set.splice(0), ...found]) : found) set.push(place);
  }

  /** As a set of its nodes. */
  private readSurface(scope: Scope, block: Block): void {
    const { builder } = this;
    const [name, type] = [parameterOf(block, 'NAME'), block.parameters.get('TYPE')?.toUpperCase() ?? 'ELEMENT'];
    const nodes: number[] = [];
    let isRead = /^(NODE|ELEMENT)$/.test(type) && !block.parameters.has('COMBINE') && !block.parameters.has('CROP');
    eachLine(block, (fields) => {
      if (!(isRead &&= !fields.isBlank(0))) return;
      const face = fields.text(1).toUpperCase();
      for (const place of this.findField(scope, type === 'NODE' ? 'node' : 'element', fields, 0)) {
        const own = type === 'NODE' ? [place] : faceNodes(builder.shapeOf(place), builder.nodesOf(place), face);
        if (own) nodes.push(...own);
        else isRead = false;
      }
    });
    // Surfaces have names of their own, which a node set may share.
    const set = scope.sets.node.has(name.toUpperCase()) ? `${name} surface` : name;
    if (isRead && nodes.length) builder.addToSet(scope.qualified(set), nodes);
    else builder.unread.add(`surface "${scope.qualified(name)}"`, block);
  }

  read(scope: Scope): void {
    const each = (pattern: RegExp) => scope.blocks.filter(({ keyword }) => pattern.test(keyword));
    let system: System | undefined;
    for (const block of each(/^(SYSTEM|NODE)$/)) {
      if (block.keyword === 'SYSTEM') system = systemOf(block);
      else this.readNodes(scope, block, system);
    }
    for (const block of each(/^ELEMENT$/)) this.readElements(scope, block);
    for (const block of each(/^(N|EL)SET$/)) this.readSet(scope, block, block.keyword === 'NSET' ? 'node' : 'element');
    for (const block of each(/^SURFACE$/)) this.readSurface(scope, block);

    // A group is named after its section's set, as that is what has one material.
    const sectioned = new Set(each(/SECTION$/).map(({ parameters }) => parameters.get('ELSET')?.toUpperCase()));
    for (const [key, { name, places, isInternal }] of scope.sets.element)
      if (!isInternal || sectioned.has(key)) this.builder.name(places, name, sectioned.has(key));
    for (const { name, places } of scope.sets.node.values()) this.builder.addToSet(name, places);
  }
}

/** Raises the numbers of each stretch that repeats earlier ones by a round amount, which it returns. */
function keepApart(ids: Uint32Array, starts: number[]): number[] {
  if (starts.every((start) => !start || start === ids.length)) return starts.map(() => 0);
  const taken = new Set<number>();
  const stride = 10 ** String(ids.reduce((most, id) => Math.max(most, id), 0)).length;
  let shifts = 0;
  return starts.map((start, i) => {
    const own = ids.slice(start, starts[i + 1]);
    const shift = own.some((id) => taken.has(id)) && stride * (shifts + 2) <= 2 ** 32 ? stride * ++shifts : 0;
    own.forEach((id, j) => taken.add((ids[start + j] = id + shift)));
    return shift;
  });
}

export function readAbaqus(content: Content, file: string, include?: IncludeReader): MeshFile {
  const builder = new MeshBuilder(file);
  const scopes = findScopes(readBlocks(content, file, include), builder);
  const reader = new AbaqusReader(builder, scopes);
  const starts = scopes.map((scope) => {
    const counts = [builder.nodeIds.length, builder.elementIds.length];
    reader.read(scope);
    return counts;
  });
  const [nodeShifts, elementShifts] = [builder.nodeIds, builder.elementIds].map((ids, which) =>
    keepApart(
      ids.filled,
      starts.map((counts) => counts[which]),
    ),
  );
  const shifted = scopes.flatMap(({ name }, i) =>
    nodeShifts[i] || elementShifts[i]
      ? `${name || 'the assembly'} (nodes +${nodeShifts[i]}, elements +${elementShifts[i]})`
      : [],
  );
  if (shifted.length) {
    const cause = `instances share numbers, so these are renumbered: ${shifted.join(', ')}`;
    builder.warnings.push({ file, cause, mend: 'Use the new numbers in the scene.' });
  }
  builder.warnings.push(
    ...reader.absent.warnings('these sets list numbers that are not in the mesh', 'Check that the export is whole.'),
  );
  return builder.finish();
}
