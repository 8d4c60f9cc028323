import { messageOf } from '../format.ts';
import type { FetchPage, PageRequest } from './columns.ts';

const PAGE_ROWS = 100;
const PAGES_KEPT_AROUND = 10;

type View = Pick<PageRequest, 'sort' | 'filter'>;

/**
 * The rows near the screen. One request is out at a time, so dragging the scroll bar over
 * millions of rows asks only for where it is when the worker is free.
 */
export class PagedRows<Row> {
  total = $state(0);
  /** True until the first page of the current view has come. The old rows stay up meanwhile. */
  isLoading = $state(true);
  error = $state<string>();
  /** The first page that came, from which columns take their width. */
  sample = $state.raw<Row[]>([]);
  private pages = $state.raw<Record<number, Row[]>>({});
  private wanted = [0];
  private view: View = {};
  private generation = 0;
  private isFetching = false;

  constructor(private readonly fetchPage: FetchPage<Row>) {}

  at(index: number): Row | undefined {
    return this.pages[Math.floor(index / PAGE_ROWS)]?.[index % PAGE_ROWS];
  }

  reset(view: View = this.view): void {
    this.view = view;
    this.wanted = [0];
    this.generation++;
    this.isLoading = true;
    this.isFetching = false;
    this.error = undefined;
    void this.fetchWanted();
  }

  /** Makes sure that these rows, and half a page on each side, are here or on their way. */
  show(first: number, last: number): void {
    const indexes = [first, last, last + PAGE_ROWS / 2, first - PAGE_ROWS / 2];
    this.wanted = indexes.map((index) =>
      Math.floor(Math.max(0, Math.min(index, this.total - 1)) / PAGE_ROWS),
    );
    void this.fetchWanted();
  }

  private async fetchWanted(): Promise<void> {
    const page = this.isLoading ? 0 : this.wanted.find((number) => !this.pages[number]);
    if (this.isFetching || this.error !== undefined || page === undefined) return;
    const { generation } = this;
    this.isFetching = true;
    try {
      const { rows, total } = await this.fetchPage({
        ...this.view,
        offset: page * PAGE_ROWS,
        limit: PAGE_ROWS,
      });
      if (generation !== this.generation) return;
      const near = Object.entries(this.pages).filter(
        ([other]) => Math.abs(Number(other) - page) <= PAGES_KEPT_AROUND,
      );
      this.pages = { ...Object.fromEntries(this.isLoading ? [] : near), [page]: rows };
      if (this.isLoading && rows.length > 0) this.sample = rows;
      this.total = total;
    } catch (error) {
      if (generation !== this.generation) return;
      this.error = messageOf(error);
      this.total = 0;
    }
    this.isLoading = false;
    this.isFetching = false;
    await this.fetchWanted();
  }
}
