suite:
  setup: npm ls > /dev/null || npm ci
  command: npm test
  report: reports/last-run.json
  one: npm test -- {file} -t {name}
scope:
  write: ['api/**', 'client/**', 'contracts/**', 'web/**', 'docs/**', 'README.md']
  protect: ['widget/**']
harden:
  coverage: npm test -- --coverage --coverage.reporter=json --coverage.include='{api,client,contracts,web}/**/*.ts'
