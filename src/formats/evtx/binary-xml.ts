/**
 * Parses the binary XML of [MS-EVEN6] as EVTX files store it. Names and templates are written once
 * in a chunk and referred to by offset, so each is compiled once and kept for that chunk.
 */
import { nameAt } from '../scan.ts';
import { CHUNK_BYTES, EvtxError, type ChunkBytes } from './chunk-bytes.ts';

export interface Element {
  kind: 'element';
  name: string;
  attributes: { name: string; value: XmlNode[] }[];
  children: XmlNode[];
}

export interface Value {
  type: number;
  at: number;
  size: number;
}

export interface TemplateInstance {
  kind: 'instance';
  template: XmlNode[];
  values: Value[];
}

/** A string is literal text, and a number is the index of the value that takes its place. */
export type XmlNode = string | number | Element | TemplateInstance;

const TOKENS = {
  endOfFragment: 0x00,
  openElement: 0x01,
  closeStartTag: 0x02,
  closeEmptyElement: 0x03,
  endElement: 0x04,
  text: 0x05,
  attribute: 0x06,
  cdata: 0x07,
  characterReference: 0x08,
  entityReference: 0x09,
  instructionTarget: 0x0a,
  instructionData: 0x0b,
  templateInstance: 0x0c,
  substitution: 0x0d,
  optionalSubstitution: 0x0e,
  fragmentHeader: 0x0f,
} as const;
const HAS_MORE = 0x40;

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));
const TEMPLATE_HEADER_BYTES = 24;
const MAX_DEPTH = 64;
const NODE_COST = 8;
const MAX_EXPANSION = 128;

/** A template's strings become field names, which are quickest to use as the engine's own copy. */
const shared = (text: string): string => nameAt(text, 0, text.length);

/** Templates can refer to each other, so a record may do only so much work for its size. */
export class WorkBudget {
  private left = 0;

  reset(recordBytes: number): void {
    this.left = recordBytes * MAX_EXPANSION;
  }

  spend(characters: number, depth = 0): void {
    this.left -= NODE_COST + characters;
    if (this.left < 0) throw new EvtxError(`it expands to more than ${MAX_EXPANSION} times its size`);
    if (depth > MAX_DEPTH) throw new EvtxError(`it is nested more than ${MAX_DEPTH} deep`);
  }
}

export class BinaryXmlParser {
  private readonly names = new Map<number, string>();
  private readonly templates = new Map<number, XmlNode[]>();
  private at = 0;
  private end = 0;

  constructor(
    private readonly chunk: ChunkBytes,
    private readonly budget: WorkBudget,
  ) {}

  fragment(start: number, size: number, depth: number): XmlNode[] {
    const { at, end } = this;
    this.at = start;
    this.end = start + size;
    const nodes: XmlNode[] = [];
    // A fragment has one root. What follows it in a record is padding, which need not be zero.
    while (this.at < this.end && typeof nodes.at(-1) !== 'object' && this.peek() !== TOKENS.endOfFragment) {
      this.content(nodes, depth);
    }
    this.at = at;
    this.end = end;
    return nodes;
  }

  /** Moves past `size` bytes and returns where they start. */
  private take(size: number): number {
    const start = this.at;
    this.at += size;
    if (this.at > this.end) throw new EvtxError('its XML is cut short');
    return start;
  }

  private peek(): number {
    if (this.at >= this.end) throw new EvtxError('its XML is cut short');
    return this.chunk.u8(this.at) & ~HAS_MORE;
  }

  private content(nodes: XmlNode[], depth: number): void {
    this.budget.spend(0, depth);
    const token = this.chunk.u8(this.take(1));
    switch (token & ~HAS_MORE) {
      case TOKENS.fragmentHeader:
        this.take(3);
        break;
      case TOKENS.openElement:
        nodes.push(this.element((token & HAS_MORE) !== 0, depth + 1));
        break;
      case TOKENS.text:
        this.take(1);
        nodes.push(this.string());
        break;
      case TOKENS.cdata:
        nodes.push(this.string());
        break;
      case TOKENS.characterReference:
        nodes.push(String.fromCharCode(this.chunk.u16(this.take(2))));
        break;
      case TOKENS.entityReference: {
        const name = this.name();
        nodes.push(ENTITIES.get(name) ?? `&${name};`);
        break;
      }
      case TOKENS.instructionTarget:
        this.name();
        break;
      case TOKENS.instructionData:
        this.string();
        break;
      case TOKENS.templateInstance:
        nodes.push(this.instance(depth + 1));
        break;
      case TOKENS.substitution:
      case TOKENS.optionalSubstitution:
        nodes.push(this.chunk.u16(this.take(3)));
        break;
      default:
        throw new EvtxError(`its XML has the unexpected token 0x${token.toString(16)}`);
    }
  }

  private element(hasAttributes: boolean, depth: number): Element {
    // Forwarded events leave out the two-byte dependency id. What would then be read as the size
    // has the name's offset in its high half, and is too large to be one.
    const hasDependencyId = this.chunk.u32(this.at + 2) < CHUNK_BYTES;
    this.take(hasDependencyId ? 6 : 4);
    const element: Element = { kind: 'element', name: this.name(), attributes: [], children: [] };
    if (hasAttributes) this.take(4);
    while (this.peek() === TOKENS.attribute) {
      this.take(1);
      const attribute = { name: this.name(), value: [] };
      while (!this.isAtEndOfAttribute()) this.content(attribute.value, depth);
      element.attributes.push(attribute);
    }
    const close = this.chunk.u8(this.take(1));
    if (close === TOKENS.closeEmptyElement) return element;
    if (close !== TOKENS.closeStartTag) throw new EvtxError('a start tag in its XML is not closed');
    while (this.peek() !== TOKENS.endElement) this.content(element.children, depth);
    this.take(1);
    return element;
  }

  private isAtEndOfAttribute(): boolean {
    const token = this.peek();
    return token === TOKENS.attribute || token === TOKENS.closeStartTag || token === TOKENS.closeEmptyElement;
  }

  private string(): string {
    const length = this.chunk.u16(this.take(2));
    this.budget.spend(length);
    return shared(this.chunk.utf16(this.take(length * 2), length));
  }

  private name(): string {
    const offset = this.chunk.u32(this.take(4));
    const length = this.chunk.u16(offset + 6);
    if (offset === this.at) this.take(10 + length * 2);
    let name = this.names.get(offset);
    if (name === undefined) {
      this.budget.spend(length);
      name = shared(this.chunk.utf16(offset + 8, length));
      this.names.set(offset, name);
    }
    return name;
  }

  private instance(depth: number): TemplateInstance {
    const offset = this.chunk.u32(this.take(9) + 5);
    const size = this.chunk.u32(offset + TEMPLATE_HEADER_BYTES - 4);
    if (offset === this.at) this.take(TEMPLATE_HEADER_BYTES + size);
    let template = this.templates.get(offset);
    if (!template) {
      template = this.fragment(offset + TEMPLATE_HEADER_BYTES, size, depth);
      this.templates.set(offset, template);
    }
    const count = this.chunk.u32(this.take(4));
    const descriptors = this.take(count * 4);
    this.budget.spend(count);
    const values: Value[] = [];
    for (let at = descriptors; values.length < count; at += 4) {
      const valueSize = this.chunk.u16(at);
      values.push({ type: this.chunk.u8(at + 2), at: this.take(valueSize), size: valueSize });
    }
    return { kind: 'instance', template, values };
  }
}
