import type { Fields } from '../record.ts';
import { EventFieldsBuilder } from '../windows/event-fields.ts';
import { BinaryXmlParser, WorkBudget, type Element, type Value, type XmlNode } from './binary-xml.ts';
import { EvtxError, type ChunkBytes } from './chunk-bytes.ts';
import { arrayItems, VALUE_TYPES, valueText } from './values.ts';

const isArray = (value: Value): boolean => value.type >= VALUE_TYPES.arrayFlag;

/** Fills the templates of one chunk with each record's values. */
export class EventDecoder {
  private readonly budget = new WorkBudget();
  private readonly parser: BinaryXmlParser;
  private builder = new EventFieldsBuilder();

  constructor(private readonly chunk: ChunkBytes) {
    this.parser = new BinaryXmlParser(chunk, this.budget);
  }

  /** With damage, the fields are those that came before it. */
  decode(start: number, size: number): { fields: Fields; damage?: string } {
    this.builder = new EventFieldsBuilder();
    this.budget.reset(size);
    const { fields } = this.builder;
    try {
      this.emit(this.parser.fragment(start, size, 0), [], 0);
      return { fields };
    } catch (error) {
      if (error instanceof EvtxError) return { fields, damage: error.message };
      // DataView checks every offset.
      if (error instanceof RangeError) return { fields, damage: 'it points outside its chunk' };
      throw error;
    }
  }

  private emit(nodes: XmlNode[], values: Value[], depth: number): void {
    for (const node of nodes) {
      this.budget.spend(0, depth);
      if (typeof node === 'object') {
        if (node.kind === 'element') this.emitElement(node, values, depth + 1);
        else this.emit(node.template, node.values, depth + 1);
        continue;
      }
      const value = typeof node === 'number' ? values[node] : undefined;
      if (value?.type === VALUE_TYPES.binaryXml) {
        this.emit(this.parser.fragment(value.at, value.size, depth + 1), [], depth + 1);
      } else {
        this.builder.text(this.textOf(node, values));
      }
    }
  }

  private emitElement(element: Element, values: Value[], depth: number): void {
    const [only] = element.children;
    const value = element.children.length === 1 && typeof only === 'number' ? values[only] : undefined;
    if (value && isArray(value)) {
      // An array repeats its element, once for each item.
      for (const item of this.itemsOf(value)) {
        this.startElement(element, values);
        this.builder.text(item);
        this.builder.end();
      }
      return;
    }
    this.startElement(element, values);
    this.emit(element.children, values, depth);
    this.builder.end();
  }

  private startElement(element: Element, values: Value[]): void {
    this.budget.spend(element.name.length);
    this.builder.start(element.name);
    for (const { name, value } of element.attributes) {
      this.budget.spend(name.length);
      let text = '';
      for (const node of value) text += this.textOf(node, values);
      this.builder.attribute(name, text);
    }
  }

  private itemsOf({ type, at, size }: Value): string[] {
    this.budget.spend(size);
    return arrayItems(this.chunk, type - VALUE_TYPES.arrayFlag, at, size);
  }

  private textOf(node: XmlNode, values: Value[]): string {
    if (typeof node === 'object') throw new EvtxError('an attribute holds an element');
    if (typeof node === 'string') {
      this.budget.spend(node.length);
      return node;
    }
    const value = values[node];
    this.budget.spend(value?.size ?? 0);
    if (!value) return '';
    return isArray(value)
      ? this.itemsOf(value).join(', ')
      : valueText(this.chunk, value.type, value.at, value.size);
  }
}
