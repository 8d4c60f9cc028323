/** A colour by its part in the chart. The page and a downloaded file each have their own for it. */
export type Paint = 'text' | 'muted' | 'border' | 'hover' | 'series-0' | 'series-4';

/** One SVG element. Only `text` and `tip` come from the data, and they are always drawn as text. */
export interface Shape {
  tag: 'rect' | 'circle' | 'path' | 'text';
  attributes: Record<string, string | number>;
  fill?: Paint;
  stroke?: Paint;
  text?: string;
  tip?: string;
}

export interface Drawing {
  width: number;
  height: number;
  shapes: Shape[];
}

/** The clock in which times are shown. */
export interface Clock {
  name: string;
  offsetMs(timeMs: number): number;
}

export const UTC: Clock = { name: 'UTC', offsetMs: () => 0 };
export const FONT_SIZE = 12;
/** On average. Text cannot be measured outside a page. */
export const CHARACTER_WIDTH = 6.8;

export const pixels = (value: number): number => Math.round(value * 10) / 10;

export const numberText = (value: number): string =>
  Math.abs(value) >= 1e15
    ? value.toExponential(3)
    : value.toLocaleString('en-US', Number.isInteger(value) ? {} : { maximumSignificantDigits: 8 });

export function timeText(timeMs: number, clock: Clock): string {
  const date = new Date(timeMs + clock.offsetMs(timeMs));
  return Number.isNaN(date.getTime()) ? '' : date.toISOString().replace('T', ' ').slice(0, -5);
}

/** Controls and direction overrides would hide or reorder a label, and most are not allowed in XML. */
export const visible = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cf}\p{Cs}\uFFFE\uFFFF]/gu, (character) => {
    return `‹U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}›`;
  });

export function label(
  x: number,
  y: number,
  text: string,
  anchor: 'start' | 'middle' | 'end',
  room = Infinity,
): Shape {
  const characters = [...visible(text)];
  const fitting = Math.floor(room / CHARACTER_WIDTH);
  const isCut = characters.length > fitting;
  return {
    tag: 'text',
    attributes: { x: pixels(x), y: pixels(y), 'text-anchor': anchor },
    fill: 'muted',
    text: isCut ? `${characters.slice(0, fitting - 1).join('')}…` : characters.join(''),
    tip: isCut ? characters.join('') : undefined,
  };
}

export function rule(x1: number, y1: number, x2: number, y2: number, stroke: Paint = 'border'): Shape {
  return {
    tag: 'path',
    attributes: { d: `M${pixels(x1)} ${pixels(y1)}L${pixels(x2)} ${pixels(y2)}` },
    stroke,
  };
}

export function box(x: number, y: number, width: number, height: number, tip: string): Shape {
  const attributes = {
    x: pixels(x),
    y: pixels(y),
    width: pixels(Math.max(1, width)),
    height: pixels(Math.max(1, height)),
  };
  return { tag: 'rect', attributes, fill: 'series-0', tip: visible(tip) };
}
