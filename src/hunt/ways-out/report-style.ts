export const REPORT_STYLE = `
body { margin: 0; background: #fff; color: #1b222c; font: 14px/1.5 system-ui, 'Liberation Sans', sans-serif; }
main { max-width: 1100px; margin: 0 auto; padding: 32px 24px; }
h1 { margin: 0; font-size: 24px; overflow-wrap: anywhere; }
h2 { margin: 32px 0 12px; border-bottom: 1px solid #dde1e7; font-size: 18px; }
h3, h4, h5, h6 { margin: 20px 0 6px; font-size: 15px; }
.level-1, .level-2 { font-size: 17px; }
p, figure { margin: 6px 0; }
pre, code, time, .table { font: 12px/1.5 ui-monospace, Menlo, Consolas, 'Liberation Mono', monospace; }
pre, .remark { margin: 4px 0; white-space: pre-wrap; overflow-wrap: anywhere; }
svg { max-width: 100%; height: auto; }
table { border-collapse: collapse; }
th, td { padding: 3px 14px 3px 0; border-bottom: 1px solid #dde1e7; text-align: start; vertical-align: top; }
.table { max-height: 420px; margin: 6px 0; overflow: auto; }
.table th { position: sticky; top: 0; background: #fff; }
.table td { max-width: 70ch; white-space: pre-wrap; overflow-wrap: break-word; }
.number, .align-right { text-align: end; }
.align-center { text-align: center; }
.cell { margin: 12px 0 20px; }
.code { padding: 8px 12px; border-radius: 5px; background: #f4f5f7; }
.muted, .address { color: #545e6d; }
.warning { padding: 4px 10px; border-radius: 5px; background: #fdf3dc; color: #805000; }
.findings { padding: 0; list-style: none; }
.findings li { margin: 0 0 14px; padding-left: 14px; border-left: 2px solid #1659b3; break-inside: avoid; }
.tag { padding: 1px 6px; border-radius: 3px; background: #e2edfb; font-size: 12px; }
.star { color: #a86a00; }
@media print { main { padding: 0; } .table { max-height: none; overflow: visible; } .table td { overflow-wrap: anywhere; } }
`;
