<script lang="ts">
  import Upload from '@lucide/svelte/icons/upload';
  import AddButtons from '../sources/AddButtons.svelte';
</script>

<section class="stack" aria-label="Drop zone">
  <span class="muted"><Upload size={26} strokeWidth={1.5} /></span>
  <h2>Drop logs, a folder, an archive or a case bundle</h2>
  <p class="muted">
    syslog, auditd, journald, web servers, Windows event logs, Zeek, Suricata, CloudTrail, CEF, STIX, and any
    JSON, CSV or time-stamped text
  </p>
  <div class="row"><AddButtons /></div>
</section>

<style>
  section {
    align-items: center;
    padding: 28px 40px;
    border: 1px dashed var(--border-strong);
    border-radius: 8px;
    background: var(--surface);
    text-align: center;
  }
  h2 {
    font-size: 15px;
  }
  p {
    max-width: 460px;
    text-wrap: balance;
    margin-bottom: 8px;
  }
</style>
