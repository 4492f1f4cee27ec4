// A stand-in for the Messages API, over real HTTP on loopback. It refuses what the real one is documented to refuse.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';

/** What a script answers. `blocks` are sent as they are, for server tools. */
export interface Reply {
  text?: string;
  tools?: { name: string; input?: unknown; rawInput?: string }[];
  blocks?: object[];
  stopReason?: string;
  /** An HTTP error in place of a reply. */
  error?: { status: number; type: string; message?: string; code?: string };
  /** Breaks a 200 stream after it began: with an error event of this type, or by dropping the connection. */
  breakWith?: string | 'drop';
}

/** One request, as a script likes to see it. */
export interface Turn {
  body: any; // eslint-disable-line @typescript-eslint/no-explicit-any
  system: string;
  /** The conversation's first message. */
  prompt: string;
  /** How many replies this conversation has had. */
  index: number;
  tools: string[];
  /** The property names of the `submit` tool, which tell one role from another. */
  answerFields: string[];
  /** What came back from the last reply's tool calls. */
  results: { text: string; isError: boolean }[];
  usage?: Record<string, number>;
}

export const call = (name: string, input: unknown = {}) => ({ name, input });
export const submit = (answer: unknown): Reply => ({ tools: [call('submit', answer)] });

const listOf = (content) => (typeof content === 'string' ? [{ type: 'text', text: content }] : (content ?? []));
const textOf = (content) =>
  listOf(content)
    .map((block) => block.text ?? '')
    .join('\n');
const bare = (block) => JSON.stringify({ ...block, cache_control: undefined });
const sequence = (body, messages) => [
  ...listOf(body.tools),
  ...listOf(body.system),
  ...messages.flatMap((m) => listOf(m.content)),
];
const seal = (body, messages) => createHash('sha1').update(sequence(body, messages).map(bare).join()).digest('base64');

function fault(body): string | undefined {
  const banned = ['temperature', 'top_p', 'top_k'].find((key) => key in body);
  const all = sequence(body, body.messages);
  const last = body.messages.at(-1);
  if (banned) return `${banned} is not supported`;
  if (body.tool_choice && !['auto', 'none'].includes(body.tool_choice.type)) return 'tool use cannot be forced';
  if (last.role !== 'user' && !listOf(last.content).some((b) => b.type === 'server_tool_use')) return 'prefill';
  if (all.filter((block) => block.cache_control).length > 4) return 'too many cache markers';
  if (all.some((block) => block.type === 'text' && !block.text.trim())) return 'an empty text block';
  if (/(?<!\\)(?:\\\\)*\\ud[89a-f]/.test(JSON.stringify(body))) return 'a lone surrogate';
  if (body.tools?.some((tool) => !tool.type && tool.input_schema.type !== 'object'))
    return 'a schema that is no object';
  return body.messages
    .map((message, i) => {
      if (message.role === 'user') return undefined;
      if (message.content[0].signature !== seal(body, body.messages.slice(0, i))) return 'history was rewritten';
      const answers = listOf(body.messages[i + 1]?.content).map((block) => block.tool_use_id);
      const open = message.content.find((block) => block.type === 'tool_use' && !answers.includes(block.id));
      return open && `${open.id} has no result`;
    })
    .find(Boolean);
}

/** Counts four bytes as a token. Gives the usage, and the prefixes that this request puts in the cache. */
function measure(body, cache: Set<string>) {
  const running = createHash('sha1').update(body.model);
  let bytes = 0;
  const steps = sequence(body, body.messages).map((block) => {
    bytes += Buffer.byteLength(bare(block));
    return {
      id: running.update(bare(block)).copy().digest('base64'),
      size: Math.ceil(bytes / 4),
      marker: block.cache_control,
    };
  });
  const marks = steps.filter((step) => step.marker && step.size >= 512);
  const reachable = marks.flatMap((mark) => steps.slice(0, steps.indexOf(mark) + 1).slice(-21));
  const read = Math.max(0, ...reachable.filter((step) => cache.has(step.id)).map((step) => step.size));
  const cached = marks.at(-1)?.size ?? 0;
  const usage = {
    input_tokens: steps.at(-1).size - cached,
    cache_read_input_tokens: read,
    cache_creation_input_tokens: cached - read,
  };
  return { usage, stored: marks.map((mark) => mark.id) };
}

function* blockEvents({ rawInput, ...block }, index) {
  const streamsInput = block.type === 'tool_use' || block.type === 'server_tool_use';
  const opening = streamsInput ? { ...block, input: {} } : block.type === 'text' ? { ...block, text: '' } : block;
  yield { type: 'content_block_start', index, content_block: opening };
  if (streamsInput) {
    const partial_json = rawInput ?? JSON.stringify(block.input ?? {});
    yield { type: 'content_block_delta', index, delta: { type: 'input_json_delta', partial_json } };
  }
  if (block.type === 'text')
    yield { type: 'content_block_delta', index, delta: { type: 'text_delta', text: block.text } };
  yield { type: 'content_block_stop', index };
}

function turnOf(body): Turn {
  return {
    body,
    system: textOf(body.system),
    prompt: textOf(body.messages[0].content),
    index: body.messages.filter((message) => message.role === 'assistant').length,
    tools: listOf(body.tools).map((tool) => tool.name),
    answerFields: Object.keys(body.tools?.find((tool) => tool.name === 'submit')?.input_schema.properties ?? {}),
    results: listOf(body.messages.at(-1).content)
      .filter((block) => block.type === 'tool_result')
      .map((block) => ({ text: textOf(block.content), isError: block.is_error === true })),
  };
}

/**
 * Serves a script. `faults` lists the requests that were refused and the errors that the script threw.
 * With `keepTurns: false` a long run does not hold every request in memory.
 */
export async function startModel(script: (turn: Turn) => Reply | Promise<Reply>, { keepTurns = true } = {}) {
  const turns: Turn[] = [];
  const faults: string[] = [];
  const cache = new Set<string>();
  let ids = 0;
  let busyMs = 0;

  const server = createServer(async (request, response) => {
    const arrived = performance.now();
    response.on('finish', () => (busyMs += performance.now() - arrived));
    const refuse = ({ status, type, message = type, code }: Reply['error']) => {
      response.writeHead(status, { 'content-type': 'application/json', 'retry-after': '0' });
      response.end(JSON.stringify({ type: 'error', error: { type, message, details: code && { error_code: code } } }));
    };
    if (!request.url.startsWith('/v1/messages')) return refuse({ status: 404, type: 'not_found_error' });
    if (!request.headers.authorization?.startsWith('Bearer '))
      return refuse({ status: 401, type: 'authentication_error' });

    const body = await json(request).catch(() => undefined);
    if (!body) return response.destroy();
    const turn = turnOf(body);
    const { usage, stored } = measure(body, cache);
    let reply: Reply;
    try {
      const why = fault(body);
      if (why) throw new Error(why);
      if (keepTurns) turns.push(turn);
      reply = await script(turn);
      if (!reply) throw new Error(`the script has no reply for turn ${turn.index} of: ${turn.prompt.slice(0, 200)}`);
    } catch (error) {
      faults.push(String(error));
      return refuse({ status: 400, type: 'invalid_request_error', message: String(error) });
    }
    if (reply.error) return refuse(reply.error);

    const content = [
      { type: 'thinking', thinking: '', signature: seal(body, turn.body.messages) },
      ...(reply.blocks ?? []),
      ...(reply.text ? [{ type: 'text', text: reply.text }] : []),
      ...(reply.tools ?? []).map((tool) => ({ type: 'tool_use', id: `toolu_${++ids}`, ...tool })),
    ];
    stored.forEach((id) => cache.add(id));
    turn.usage = { ...usage, output_tokens: Math.ceil(JSON.stringify(content).length / 4) };
    const frame = (event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`;
    const message = { id: `msg_${++ids}`, type: 'message', role: 'assistant', model: turn.body.model, content: [] };
    const start = frame({ type: 'message_start', message: { ...message, usage: { ...usage, output_tokens: 0 } } });
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    if (reply.breakWith === 'drop') return response.write(start, () => response.destroy());
    if (reply.breakWith)
      return response.end(start + frame({ type: 'error', error: { type: reply.breakWith, message: 'broken' } }));
    const stop_reason = reply.stopReason ?? (reply.tools?.length ? 'tool_use' : 'end_turn');
    const rest = [
      ...content.flatMap((block, index) => [...blockEvents(block, index)]),
      { type: 'message_delta', delta: { stop_reason }, usage: turn.usage },
      { type: 'message_stop' },
    ];
    response.end(start + rest.map(frame).join(''));
  });

  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}`, turns, faults, close, seconds: () => busyMs / 1000 };
}
