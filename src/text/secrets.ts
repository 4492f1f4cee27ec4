const MASK = '[redacted]';
const SHORTEST_SECRET = 8;
const SECRET_NAME = /KEY|TOKEN|SECRET|PASS(?:W|PHRASE|$)|CREDENTIAL|PRIVATE/i;
const URL_PASSWORD = /:\/\/[^\s:/@]*:([^\s@/]+)@/;
/** Passwords of throw-away services, which are also ordinary words in source code. */
const STOCK_WORDS = new Set(['postgres', 'password', 'changeme', 'localhost', 'development', 'production']);

/** Credentials that can be told by their shape. Installation tokens have any length, and may hold dots. */
const SHAPES = [
  /\bsk-ant-[\w-]{16,}/g,
  /\bgh[pousr]_[\w.-]{29,}\w/g,
  /\bgithub_pat_\w{30,}/g,
  /\bnpm_[A-Za-z0-9]{36}\b/g,
  /\b(?:AKIA|ASIA)[A-Z0-9]{16}\b/g,
  /\bxox[abprs]-[\w-]{20,}/g,
  /-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----(?:[\w\s+/=\\:,]|-(?!-)){40,8000}(?:-----END [A-Z ]{0,20}PRIVATE KEY-----)?/g,
];

/** What must not reach a prompt, a log, a comment or a commit. */
export class Secrets {
  #values: string[] = [];

  /** Adds a value, along with the encodings that it most often leaks in. */
  add(value: string | undefined): void {
    const secret = value?.trim().toWellFormed();
    if (!secret || secret.length < SHORTEST_SECRET || STOCK_WORDS.has(secret.toLowerCase())) return;
    const bytes = Buffer.from(secret);
    const forms = [
      secret,
      encodeURIComponent(secret),
      JSON.stringify(secret).slice(1, -1),
      bytes.toString('base64').replace(/=+$/, ''),
      bytes.toString('hex'),
    ];
    this.#values = [...new Set([...this.#values, ...forms])].sort((a, b) => b.length - a.length);
  }

  /** Adds the variables whose names say that they are secret, and the password of any URL. */
  addVariables(variables: Readonly<Record<string, string | undefined>>): void {
    for (const [name, value = ''] of Object.entries(variables)) {
      const namesFile = /_(?:PATH|FILE|DIR|URL|CONTROL)$/i.test(name);
      if (SECRET_NAME.test(name) && !namesFile) this.add(value);
      this.add(URL_PASSWORD.exec(value)?.[1]);
    }
  }

  /** Every secret that stands in the text. */
  find(text: string): string[] {
    return [...this.#values.filter((value) => text.includes(value)), ...SHAPES.flatMap((s) => text.match(s) ?? [])];
  }

  redact(text: string): string {
    const known = this.#values.reduce((rest, value) => rest.replaceAll(value, MASK), text);
    return SHAPES.reduce((rest, shape) => rest.replace(shape, MASK), known);
  }

  /** A copy of JSON data with every string redacted. */
  redactAll<T>(data: T): T {
    const text = JSON.stringify(data, (_key, value: unknown) =>
      typeof value === 'string' ? this.redact(value) : value,
    );
    return JSON.parse(text) as T;
  }
}
