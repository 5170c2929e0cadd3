/** *CONTACT_. A scene's contact is between whole parts. */
import { norm, subtract } from '../../../mesh/vector.ts';
import type { Entry } from '../entry.ts';
import { PAIR_CONTACTS, SELF_CONTACTS, TIEBREAKS, TIED_CONTACTS } from '../tables/loading.ts';
import { tiebreakLaw } from './cohesion.ts';
import { given, groupBy, namesOf, nodesOf, type DeckPart, type Translation } from './translation.ts';

export interface Side {
  parts: DeckPart[];
  nodes: number[];
  /** It is less than the whole of its parts. */
  isPartial: boolean;
}

const whole = (parts: DeckPart[]): Side => ({ parts, nodes: nodesOf(parts), isPartial: false });

/** The parts that have all the nodes of one of the rings. */
function holding({ parts, live }: Translation, rings: number[][], more: DeckPart[] = []): Side {
  const nodes = [...new Set([...rings.flat(), ...whole(more).nodes])];
  const marks = new Int32Array(live.length).fill(-1);
  const found = parts.filter((part, i) => {
    for (const node of part.nodes) marks[node] = i;
    return more.includes(part) || rings.some((ring) => ring.every((node) => marks[node] === i));
  });
  const named = new Set(nodes);
  return { parts: found, nodes, isPartial: found.some((part) => part.nodes.some((node) => !named.has(node))) };
}

export function sideOf(translation: Translation, entry: Entry, letter: 'a' | 'b'): Side {
  const { sets, bulk } = translation.mesh;
  const [field, type] = [`surf${letter}`, entry.get(`surf${letter}typ`)];
  const id = entry.id(field, type === 3 ? 'part' : 'set');
  const withIds = (ids: number[]) => ids.flatMap((part) => translation.partsById.get(part) ?? []);
  const all = translation.parts.filter(({ touches }) => touches);
  if (!id || type === 5) return whole(all);
  if (type === 0) {
    const { rings, parts } = sets.segments(entry, field, id);
    return holding(translation, rings, withIds(parts));
  }
  if (type === 1) {
    const wanted = new Set(sets.list('shell', entry, field, id));
    const rings = [...bulk.shells.values()].flatMap((own) =>
      own.ids.flatMap((shell, i) => (wanted.has(shell) ? [own.nodesOf(i)] : [])),
    );
    return holding(translation, rings);
  }
  if (type === 2) return whole(translation.partSet(entry, field, id));
  if (type === 3) return whole([translation.part(entry, field, id) ?? []].flat());
  if (type === 4)
    return holding(
      translation,
      sets.list('node', entry, field, id).map((node) => [node]),
    );
  if (type !== 6) throw entry.unsupported(`a surface of type ${type} has no counterpart`);
  const exempt = translation.partSet(entry, field, id);
  return whole(all.filter((part) => !exempt.includes(part)));
}

/** A negative BT is a birth too, which a relaxation leaves behind. */
function checkLife({ deck, endTime, relaxedBy }: Translation, entry: Entry): void {
  const flag = deck.all('CONTROL_DYNAMIC_RELAXATION').at(-1)?.peek('idrflg');
  const relaxes = flag ? flag !== -999 : relaxedBy;
  if ((relaxes ? entry.get('bt') : Math.abs(entry.get('bt'))) > 0 || entry.get('dt') < endTime) {
    entry.note('unsupported', 'a contact lasts the whole run, so BT and DT have no counterpart');
  }
}

/** LS-DYNA's friction is FD + (FS - FD) exp(-DC speed), so with no DC it is FS. */
function frictionOf(entry: Entry): number {
  if (entry.get('dc') && entry.get('fd') !== entry.get('fs'))
    entry.replace('its friction stays at FS, and does not decay to FD');
  return entry.get('fs');
}

/** VDC is in per cent of critical. */
function dampingOf(entry: Entry): number {
  const damping = entry.get('vdc') / 100;
  if (damping < 0 || damping > 1) throw entry.unsupported('a VDC below 0 or above 100 has no counterpart');
  return damping;
}

type Pair = { between: [string[], string[]]; friction: number; damping?: number };

function pairsOf(entry: Entry, first: DeckPart[], second: DeckPart[]): Pair[] {
  const [option, factor] = [frictionOf(entry), entry.get('fsf')];
  if (option === -2 || option === 2) throw entry.unsupported(`FS = ${option}, a table of friction, has no counterpart`);
  if (option >= 0) return [{ between: [namesOf(first), namesOf(second)], friction: factor * option }];
  const own = ({ entry }: DeckPart) => (entry.has('CONTACT') ? frictionOf(entry) : 0);
  const [lefts, rights] = [groupBy(first, own), groupBy(second, own)];
  if (new Set([...first, ...second].map(own)).size > 1) entry.replace('two parts have the mean of their own frictions');
  return lefts.flatMap((left) =>
    rights.map((right): Pair => ({
      between: [namesOf(left), namesOf(right)],
      friction: (factor * (own(left[0]) + own(right[0]))) / 2,
    })),
  );
}

/** The mean length of their elements' first sides. */
function elementSize({ mesh: { bulk, geometry } }: Translation, parts: DeckPart[]): number {
  const lengths = parts
    .flatMap(({ entry }) => bulk.shells.get(entry.key) ?? bulk.solids.get(entry.key) ?? [])
    .flatMap((own) => own.ids.map((_, element) => own.nodesOf(element)))
    .map(([first, second]) => norm(subtract(geometry.at(second), geometry.at(first))));
  return lengths.reduce((sum, length) => sum + length, 0) / lengths.length;
}

/** Returns the name of its cohesive material, if it can break. */
function addBond(translation: Translation, entry: Entry, { parts }: Side): string | undefined {
  const law = tiebreakLaw(entry, elementSize(translation, parts));
  if (!law) return undefined;
  if (!entry.name.includes('ONE_WAY')) entry.replace('only the nodes of its first side are tied');
  const name = translation.materialNames.take('tiebreak', entry.text('id') || entry.line, entry.text('title'));
  translation.put('materials', name, law, entry.place('nfls'));
  return name;
}

function addTie(translation: Translation, entry: Entry): void {
  const [tied, faces] = [sideOf(translation, entry, 'a'), sideOf(translation, entry, 'b')];
  checkLife(translation, entry);
  const ordered = [...new Set(tied.nodes)].sort((a, b) => a - b);
  const nodes = translation.select(ordered, 'tied', entry.line);
  const to = namesOf(faces.parts.filter(({ touches }) => touches));
  if (!nodes || !to.length) return entry.accept().replace('one of its sides is empty, so it is left out');
  const bond = TIEBREAKS.includes(entry.block.table!) && addBond(translation, entry, tied);
  if (bond === false) {
    entry.accept('fs', 'dc', 'vc', 'vdc', 'fsf');
    entry.replace(
      entry.has('OFFSET')
        ? 'its nodes are tied by a constraint, with their offset'
        : 'its nodes keep their offset, and are not moved on to the faces',
    );
  }
  if (faces.isPartial) entry.replace('its nodes are tied to any face of the parts on its second side');
  const sizes = [entry.get('sast'), entry.get('sbst')].map(Math.abs);
  const reach = sizes.every(Boolean) && 0.6 * (sizes[0] + sizes[1]);
  if (!reach && sizes.some(Boolean)) entry.replace('SAST or SBST alone does not set how far the tie reaches');
  translation.add('ties', { nodes, to, ...given({ reach, interface: bond }) }, entry.place('surfa'));
}

export function addContacts(translation: Translation): void {
  const { deck, scene } = translation;
  const [pairs, used] = [[] as Pair[], [] as Entry[]];
  // A contact between two sides says more than a general one, so it comes later and its friction wins.
  for (const table of [...SELF_CONTACTS, ...PAIR_CONTACTS, ...TIEBREAKS]) {
    deck.each(table.name, (entry) => {
      const first = sideOf(translation, entry.accept('surfb', 'surfbtyp'), 'a');
      const second = SELF_CONTACTS.includes(table) ? first : sideOf(translation, entry, 'b');
      checkLife(translation, entry);
      if (first.isPartial || second.isPartial)
        entry.replace('the whole of each part that its sets lie on makes contact');
      const hasThickness =
        /AUTOMATIC|ERODING|SINGLE|FORMING/.test(table.name) || deck.control('CONTROL_CONTACT')?.get('shlthk');
      const sides = [first, second].map(({ parts }) => parts.filter(({ touches }) => touches));
      if (!hasThickness && namesOf(sides.flat()).some((name) => scene.parts[name].section.type !== 'solid')) {
        entry.replace('shells touch at their surfaces, not at their middles');
      }
      if (!sides.every(({ length }) => length))
        return entry.accept().replace('one of its sides is empty, so it is left out');
      used.push(entry);
      const damping = given({ damping: dampingOf(entry) });
      for (const pair of pairsOf(entry, sides[0], sides[1])) {
        translation.trace(['contact', 'pairs', pairs.push({ ...pair, ...damping }) - 1], entry.place('fs'));
      }
    });
  }
  // Shells always touch at their surfaces.
  deck.control('CONTROL_CONTACT')?.accept('shlthk', 'rwpnal');
  // The penalty is the solver's own, and only a scale that all contacts share can carry over.
  const scales = new Set(
    used.flatMap((entry) => [
      entry.peek('sfsa'),
      ...(SELF_CONTACTS.includes(entry.block.table!) ? [] : [entry.peek('sfsb')]),
    ]),
  );
  const [scale] = scales;
  const isShared = scales.size === 1 && scale >= 0.01 && scale <= 100;
  if (isShared) for (const entry of used) entry.accept('sfsa', 'sfsb');
  scene.contact = pairs.length > 0 && { onlyPairs: true, pairs, ...(isShared && scale !== 1 && { stiffness: scale }) };
  for (const table of [...TIED_CONTACTS, ...TIEBREAKS]) deck.each(table.name, (entry) => addTie(translation, entry));
}
