export const ROW_HEIGHT = 24;
export const HEADER_HEIGHT = 28;

/** Firefox lays out nothing taller than 17.8 million pixels, and Chromium 33.5 million device pixels. */
const TALLEST_SPACER = 6_000_000;

/**
 * A scroll position over any number of rows. Past the browser's height limit the scroll bar stands
 * for a proportion, while the wheel and the keys still move by pixels and rows.
 */
export class ScaledScroll {
  element = $state<HTMLElement>();
  /** The scroller's inner height, header included. */
  clientHeight = $state(0);
  private wantedTop = $state(0);
  private ownScrollTop = 0;

  constructor(private readonly rowCount: () => number) {}

  private get fullHeight(): number {
    return this.rowCount() * ROW_HEIGHT;
  }

  private get furthestTop(): number {
    return Math.max(0, this.fullHeight - this.height);
  }

  /** Pixels of rows for each pixel of scroll bar travel. */
  private get scale(): number {
    return this.fullHeight > TALLEST_SPACER ? this.furthestTop / (TALLEST_SPACER - this.height) : 1;
  }

  get height(): number {
    return Math.max(0, this.clientHeight - HEADER_HEIGHT);
  }

  get spacerHeight(): number {
    return Math.min(this.fullHeight, TALLEST_SPACER);
  }

  /** How many pixels of rows lie above the screen. */
  get top(): number {
    return Math.min(this.wantedTop, this.furthestTop);
  }

  get firstRow(): number {
    return Math.floor(this.top / ROW_HEIGHT);
  }

  get rowsOnScreen(): number {
    return Math.min(this.rowCount() - this.firstRow, Math.ceil(this.height / ROW_HEIGHT) + 1);
  }

  moveTo(top: number): void {
    this.wantedTop = Math.max(0, Math.min(top, this.furthestTop));
    if (!this.element) return;
    this.element.scrollTop = this.wantedTop / this.scale;
    this.ownScrollTop = this.element.scrollTop;
  }

  reveal(row: number): void {
    const rowTop = row * ROW_HEIGHT;
    this.moveTo(Math.min(rowTop, Math.max(this.top, rowTop + ROW_HEIGHT - this.height)));
  }

  readonly onscroll = (): void => {
    const scrollTop = this.element?.scrollTop ?? 0;
    if (scrollTop === this.ownScrollTop) return;
    this.ownScrollTop = scrollTop;
    const isAtEnd = scrollTop >= this.spacerHeight - this.height - 1;
    this.wantedTop = isAtEnd ? this.furthestTop : scrollTop * this.scale;
  };

  readonly onwheel = (event: WheelEvent): void => {
    const isSideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (this.scale === 1 || event.ctrlKey || isSideways) return;
    event.preventDefault();
    this.moveTo(this.top + event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : ROW_HEIGHT));
  };
}
