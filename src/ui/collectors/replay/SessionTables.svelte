<!-- @component Two panels: the sessions that are open, and those that have closed. -->
<script lang="ts">
  import type { ReplayTrace, TracedSession, TraceFrame } from '../../../collectors/trace-frames.ts';
  import { formatCount } from '../../kit/format.ts';
  import { preferences } from '../../kit/preferences.svelte.ts';
  import type { Column } from '../../kit/table/columns.ts';
  import { formatLabelledTime } from '../../kit/time.ts';
  import VirtualTable from '../../kit/VirtualTable.svelte';
  import { CLOSE_REASONS } from '../wording.ts';
  import KeyDialog from './KeyDialog.svelte';

  type Open = TraceFrame['open'][number];
  type Closing = NonNullable<TracedSession['closed']> & { session: TracedSession };

  const { trace, frame }: { trace: ReplayTrace; frame: TraceFrame } = $props();

  let asked = $state.raw<TracedSession>();

  const allClosings = $derived(
    trace.sessions
      .flatMap((session) => (session.closed ? [{ ...session.closed, session }] : []))
      .sort((a, b) => b.position - a.position),
  );
  const closings = $derived(allClosings.filter(({ position }) => position <= frame.position));
  const open = $derived(frame.open.toSorted((a, b) => b.position - a.position));

  const ask = ({ session }: { session: TracedSession }): void => void (asked = session);
  const timeText = (time: number | null): string => formatLabelledTime(time, preferences.zone, false);

  function deadlinesOf({ wallDeadline, eventDeadline }: Open): string {
    const deadlines = Object.entries({ wall: wallDeadline, event: eventDeadline }).filter(
      ([, time]) => time !== null,
    );
    return deadlines.map(([clock, time]) => `${timeText(time)} (${clock})`).join(', ') || 'none';
  }

  const identity: Column<{ session: TracedSession }>[] = [
    { key: 'collector', label: 'Collector', text: ({ session }) => session.collector, width: 110 },
    { key: 'key', label: 'Key', text: ({ session }) => session.key, isMono: true, width: 180 },
  ];
  const openColumns: Column<Open>[] = [
    ...identity,
    {
      key: 'records',
      label: 'Records',
      text: ({ recordCount }) => String(recordCount),
      sortValue: ({ recordCount }) => recordCount,
      isNumber: true,
    },
    { key: 'deadline', label: 'Deadline', text: deadlinesOf, grows: true },
  ];
  const closingColumns: Column<Closing>[] = [
    {
      key: 'position',
      label: 'At record',
      text: ({ position }) => (position === frame.position ? 'this one' : formatCount(position + 1)),
      sortValue: ({ position }) => position,
      isNumber: true,
    },
    ...identity,
    {
      key: 'reason',
      label: 'Reason',
      text: ({ by, deadline }) =>
        deadline === null ? CLOSE_REASONS[by] : `${by}, due ${timeText(deadline)}`,
      grows: true,
    },
  ];
</script>

<section aria-label="Open sessions">
  <VirtualTable
    label="Open sessions"
    columns={openColumns}
    rows={open}
    noun="session"
    empty="No session is open."
    onopen={ask}
  >
    {#snippet heading()}<h2>Open sessions</h2>{/snippet}
  </VirtualTable>
</section>

<section aria-label="Closings">
  <VirtualTable
    label="Closings"
    columns={closingColumns}
    rows={closings}
    noun="closing"
    empty={trace.from > 0 ? 'None since that record.' : 'No session has closed yet.'}
    onopen={ask}
  >
    {#snippet heading()}<h2>
        Closings{trace.from > 0 ? ` since record ${formatCount(trace.from + 1)}` : ''}
      </h2>{/snippet}
  </VirtualTable>
</section>

{#if asked}<KeyDialog collector={asked.collector} key={asked.key} onclose={() => (asked = undefined)} />{/if}
