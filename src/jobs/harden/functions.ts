// Finds the functions of a JavaScript or TypeScript file, and counts their paths as ESLint's `complexity` rule does.

export interface Position {
  /** From 1. */
  line: number;
  /** From 0. */
  column: number;
}

export interface Span {
  start: Position;
  end: Position;
}

export interface SourceFunction extends Span {
  name: string;
  complexity: number;
  /** The functions directly inside it, which are scored by themselves. */
  inner: Span[];
}

type Node = Record<string, unknown> & { type: string; loc: Span };

const FUNCTION =
  /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|(?:Object|Class|ClassPrivate)Method|StaticBlock)$/;
const FIELD = /^Class(?:Private|Accessor)?Property$/;
const BRANCHES = new Set([
  ...['IfStatement', 'ConditionalExpression', 'LogicalExpression', 'CatchClause', 'AssignmentPattern'],
  ...['ForStatement', 'ForInStatement', 'ForOfStatement', 'WhileStatement', 'DoWhileStatement'],
]);
const LOGICAL_ASSIGNMENTS = new Set<unknown>(['&&=', '||=', '??=']);

export const isJavaScript = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path);

/** In source order. Throws when the file does not parse. */
export async function findFunctions(path: string, source: string): Promise<SourceFunction[]> {
  const functions: SourceFunction[] = [];
  const visit = (node: Node, parent: Node | undefined, owner: SourceFunction | undefined, className?: string): void => {
    if (FUNCTION.test(node.type)) {
      const { start, end } = node.loc;
      owner?.inner.push({ start, end });
      owner = { name: nameOf(node, parent, owner, className), start, end, complexity: 1, inner: [] };
      functions.push(owner);
    } else if (owner && isBranch(node)) owner.complexity += 1;

    if (/^Class(?:Declaration|Expression)$/.test(node.type)) className = label(node.id);
    for (const child of Object.values(node).flat().filter(isNode)) visit(child, node, owner, className);
  };
  // Loaded here, so that no other job pays for the parser's start.
  const { parseSource } = await import('./parse.ts');
  visit(parseSource(path, source) as Node, undefined, undefined);
  return functions;
}

function isNode(value: unknown): value is Node {
  return typeof (value as Node | null | undefined)?.type === 'string';
}

function isBranch(node: Node): boolean {
  if (node.type === 'SwitchCase') return node.test !== null;
  if (node.type === 'AssignmentExpression') return LOGICAL_ASSIGNMENTS.has(node.operator);
  if (/^Optional(?:Member|Call)Expression$/.test(node.type)) return node.optional === true;
  return BRANCHES.has(node.type);
}

/** What a person would call it: its own name, what it is assigned to, or what it is passed to. */
function nameOf(node: Node, parent: Node | undefined, owner?: SourceFunction, className?: string): string {
  const member = [node, parent].find((some) => some && (/^Class.*Method$/.test(some.type) || FIELD.test(some.type)));
  if (member && (member === node || member.value === node)) return `${className ?? 'class'}.${label(member.key)}`;

  const own = label(node.id) ?? label(node.key) ?? (parent?.body === node ? undefined : assignedName(parent));
  if (own) return own;
  const callee = label(parent?.callee);
  const route = label((parent?.arguments as unknown[] | undefined)?.find((a) => (a as Node).type === 'StringLiteral'));
  if (callee) return route ? `${callee}('${route}') callback` : `${callee} callback`;
  return owner ? `function in ${owner.name}` : 'anonymous function';
}

function assignedName(parent: Node | undefined): string | undefined {
  if (parent?.type === 'ExportDefaultDeclaration') return 'default export';
  return label(parent?.id ?? parent?.key ?? parent?.left);
}

function label(node: unknown): string | undefined {
  if (!isNode(node)) return undefined;
  if (node.type === 'Identifier') return node.name as string;
  if (node.type === 'StringLiteral') return node.value as string;
  if (node.type === 'PrivateName') return `#${label(node.id)}`;
  if (!node.type.endsWith('MemberExpression')) return undefined;
  return [label(node.object), label(node.property)].filter(Boolean).join('.');
}
