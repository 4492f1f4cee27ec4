import { stem } from './stem.ts';

/** Words that programmers use for the same thing. People search by what they saw, and write down what it was. */
const GROUPS = `
  slow sluggish lag latency performance speed
  crash exception throw panic
  hang freeze stuck stall deadlock timeout
  flaky intermittent race nondeterministic
  duplicate twice double repeat idempotent
  delete remove erase wipe destroy
  overwrite clobber replace
  missing absent lost disappear vanish
  empty blank
  null nil undefined
  stale outdated obsolete
  wrong incorrect invalid mismatch
  truncate cut
  save persist store
  login signin auth authentication
  permission authorization forbidden
  secret credential password token
  database db sql
  config configuration setting
  env environment
  dependency package library
  upgrade update bump
  deploy release publish ship
  folder directory dir
  repo repository
  doc documentation readme
  link symlink
  whitespace space
  newline crlf
  regex regexp
  memory oom heap leak
  throttle 429 quota
  concurrent parallel simultaneous
  mobile phone responsive
  style css
  color colour palette
  locale language i18n
  accessibility a11y
  email mail
  picture image photo
  large big huge
  ci pipeline
  js javascript
  ts typescript
  postgres postgresql
  k8s kubernetes
`
  .trim()
  .split('\n')
  .map((line) => line.trim().split(' ').map(stem));

export function synonymsOf(term: string): string[] {
  return GROUPS.filter((group) => group.includes(term)).flatMap((group) => group.filter((other) => other !== term));
}
