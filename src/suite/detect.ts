import { detectJavaScript } from './runners/javascript.ts';
import { detectGo, detectGradle, detectMaven, detectPytest } from './runners/others.ts';
import type { DetectedRunner, ProjectFiles } from './runners/runner.ts';

export type { DetectedRunner };

/** Finds the test runner at the repository's root, and a command that makes it write a report that can be read. */
export async function detectRunner(project: ProjectFiles): Promise<DetectedRunner | undefined> {
  return (
    (await detectJavaScript(project)) ??
    detectGo(project) ??
    detectMaven(project) ??
    detectGradle(project) ??
    (await detectPytest(project))
  );
}
