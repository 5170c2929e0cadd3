import './jitless.ts';
import { showUncaughtErrors } from './notice.ts';

showUncaughtErrors();
await import('./start.ts');
