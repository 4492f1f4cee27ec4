// The REST routes. Each is [method and path, the permission that it needs, its handler]; `~` is the repository.
import { actionsRoutes } from './actions.ts';
import { appRoutes } from './app.ts';
import { gitDataRoutes } from './git-data.ts';
import { issueRoutes } from './issues.ts';
import { pullRoutes } from './pulls.ts';

/** A handler gives a body, or [status, body]. `{ list }` is paged. */
export const routesOf = (github) => [
  ...appRoutes(github),
  ...issueRoutes(github),
  ...pullRoutes(github),
  ...actionsRoutes(github),
  ...gitDataRoutes(github),
];
