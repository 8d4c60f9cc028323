import type { SyntaxNode } from '@lezer/common';
import { Mistake } from '../errors.ts';
import { MAX_LIST_ITEMS, MAX_PATH_STEPS } from '../limits.ts';
import type { Span } from '../output.ts';
import type { Name } from './ast.ts';
import { parsePath, type Path } from './path.ts';

const NOISE = /^(Comment|(Value)?Comma|Colon|Open\w+|Close\w+)$/;

/** A node of an error-free parse tree, with its text. */
export class NodeReader {
  private knownChildren: NodeReader[] | undefined;

  constructor(
    private readonly code: string,
    private readonly node: SyntaxNode,
  ) {}

  get kind(): string {
    return this.node.name;
  }

  get span(): Span {
    return { from: this.node.from, to: this.node.to };
  }

  get text(): string {
    return this.code.slice(this.node.from, this.node.to);
  }

  get name(): Name {
    return { text: this.text, span: this.span };
  }

  get path(): Path {
    return this.pathFrom(0);
  }

  /** Without comments and punctuation. */
  get children(): NodeReader[] {
    if (this.knownChildren) return this.knownChildren;
    const children: NodeReader[] = [];
    for (let child = this.node.firstChild; child; child = child.nextSibling) {
      if (!NOISE.test(child.name)) children.push(new NodeReader(this.code, child));
    }
    return (this.knownChildren = children);
  }

  pathFrom(offset: number): Path {
    const path = parsePath(this.text.slice(offset), { from: this.node.from + offset, to: this.node.to });
    if (path.steps.length > MAX_PATH_STEPS) {
      throw new Mistake(`An attribute path may have at most ${MAX_PATH_STEPS} names.`, path.span);
    }
    return path;
  }

  list(...kinds: string[]): NodeReader[] {
    const items = this.children.filter((child) => kinds.includes(child.kind));
    const excess = items[MAX_LIST_ITEMS];
    if (excess) throw new Mistake(`This list may have at most ${MAX_LIST_ITEMS} items.`, excess.span);
    return items;
  }

  optional(kind: string): NodeReader | undefined {
    return this.children.find((child) => child.kind === kind);
  }

  /** A child that the grammar guarantees. */
  required(kind: string, index = 0): NodeReader {
    const child = this.list(kind)[index];
    if (!child) throw new Error(`The grammar gave ${this.kind} no ${kind}.`);
    return child;
  }

  get last(): NodeReader {
    return this.children.at(-1) ?? this;
  }
}
