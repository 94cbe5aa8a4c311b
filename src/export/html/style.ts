// The design document's style sheet, for the screen and for print.
export const STYLE = `
body { max-width: 60rem; margin: 2rem auto; padding: 0 1rem; color: #1d2229; font: 15px/1.5 Inter, Arial, sans-serif; overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #dcdfe4; }
p { white-space: pre-line; }
a { color: #5145cd; }
.faults { padding: 4px 12px; border-left: 4px solid #c62828; font-weight: 600; }
nav a { margin-right: 1em; }
figure { margin: 1rem 0; }
svg { max-width: 100%; height: auto; }
table { margin: 1rem 0; border-collapse: collapse; font-size: 13px; }
caption { font-weight: 600; text-align: left; white-space: nowrap; }
th, td { padding: 2px 20px 2px 0; border-bottom: 1px solid #dcdfe4; text-align: left; vertical-align: top; }
th { color: #5b6470; font-weight: 500; white-space: nowrap; }
td:first-child { min-width: 6em; }
@page { margin: 16mm; }
@media print {
  body { max-width: none; margin: 0; font-size: 11pt; print-color-adjust: exact; }
  nav { display: none; }
  svg { max-height: 220mm; }
  h2, h3, h2 + p, h3 + p, caption { break-after: avoid; }
  figure, tr { break-inside: avoid; }
}
`;
