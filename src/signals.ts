/** Aborts on SIGINT or SIGTERM. Further signals are ignored, since a runner sends both and the report is on its way. */
export function cancelOnSignals(): AbortSignal {
  const cancel = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => cancel.abort());
  return cancel.signal;
}
