/** The checks on a run's energy, by the limits usual for explicit analysis. */
import { energyError, type History } from '../history.ts';
import { largest, ratio } from '../series.ts';
import { checkFraction, type Limits, type TrustCheck } from './check.ts';

export const ENERGY_ERROR: Limits = [0.02, 0.05];
export const HOURGLASS: Limits = [0.1, 0.2];
const CONTACT: Limits = [0.05, 0.1];

export const absorbed = ({ internal_J, eroded_J }: History) => internal_J.map((energy, row) => energy + eroded_J[row]);

export const hourglassShare = (history: History) => ratio(largest(history.hourglass_J), largest(absorbed(history)));

export const checkBalance = (history: History): TrustCheck[] => [
  checkFraction('Energy error', energyError(history), ENERGY_ERROR, 'The balance is out by #', 'Lower timeStepScale.'),
  checkFraction(
    'Hourglass energy',
    hourglassShare(history),
    HOURGLASS,
    'Keeping the mesh from zigzagging takes # of the internal energy',
    'Use smaller elements.',
  ),
];

/** The ledger counts what contact makes as a negative loss, so it still balances. */
export function checkContactEnergy(history: History): TrustCheck[] {
  const made = largest(history.contact_J.map((energy) => Math.max(-energy, 0)));
  const share = ratio(made, largest(absorbed(history).map((energy, row) => energy + history.kinetic_J[row])));
  if (share <= CONTACT[0]) return [];
  const mend = 'Lower contact.stiffness or timeStepScale.';
  return [checkFraction('Contact energy', share, CONTACT, 'Contact has made # of the energy', mend)];
}
