/**
 * For a cable or a one-way spring. Its nodes feel its force for the whole of the step in which it goes slack or taut,
 * so they gain or lose energy there, and one that rattles would gain without bound. The element keeps an account of
 * that error, and takes back what it has given and no more. It needs the row SLACK.
 */
import { wgsl } from '../preprocessor.ts';

export const slackWgsl = wgsl`
// A drag of this share of the change in force is still stable at the default step.
const REPAYMENT = 0.05;

// The force to apply, for one that has gone from \`before\` to \`after\` over the part \`taut\` of the step's \`stretch\`.
fn withRepayment(task: Task, before: f32, after: f32, taut: f32, stretch: f32) -> f32 {
  let account = state[task.state + SLACK];
  let lastDrag = account.y;
  let debt = account.x + 0.5 * ((before + after) * (taut - stretch) - lastDrag * stretch);
  let isOwing = debt > 0.0 && (after - before) * stretch > 0.0;
  let drag = select(0.0, clamp(REPAYMENT * (after - before), -abs(after), abs(after)), isOwing);
  state[task.state + SLACK] = vec4f(debt - 0.5 * drag * stretch, drag, 0.0, 0.0);
  return after + drag;
}
`;
