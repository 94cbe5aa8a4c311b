// Any name as an identifier that Verilog tools and waveform viewers accept.

/** SystemVerilog's keywords, and the few more that Icarus and Verilator reserve. */
const RESERVED = new Set(
  `accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins
  binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const
  constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge
  else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule
  endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect
  export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global
  highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input
  inside instance int integer interconnect interface intersect join join_any join_none large let liblist library local
  localparam logic longint macromodule mailbox matches medium modport module nand negedge nettype new nexttime nmos nor
  noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority process
  program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc
  randcase randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0
  rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared semaphore sequence shortint shortreal
  showcancelled signed small soft solve specify specparam static std string strong strong0 strong1 struct super supply0
  supply1 sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0
  tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use
  uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wone wor wreal
  xnor xor`.split(/\s+/),
);

const MAX_LENGTH = 200;

/** Accents go, other letters become their code points, and anything else an underscore. */
export function legalIdentifier(name: string): string {
  const ascii = name
    .replace(/\p{Script=Latin}\p{M}*/gu, (letter) => letter.normalize('NFD').replace(/\p{M}/gu, ''))
    .replace(/[^\w]/gu, (other) => (/[\p{L}\p{N}]/u.test(other) ? `u${other.codePointAt(0)?.toString(16)}` : '_'))
    .slice(-MAX_LENGTH);
  if (/^\d|^$/.test(ascii)) return `_${ascii}`;
  return RESERVED.has(ascii) ? `${ascii}_` : ascii;
}

/** Hands out the identifiers of one scope, each once. */
export class Namespace {
  private readonly taken = new Set<string>();
  private readonly repeats = new Map<string, number>();

  /** `ignoreCase` is for names that become file names. */
  constructor(
    reserved: readonly string[] = [],
    private readonly ignoreCase = false,
  ) {
    for (const name of reserved) this.claim(name);
  }

  has(name: string): boolean {
    return this.taken.has(this.key(name));
  }

  claim(wanted: string): string {
    const base = legalIdentifier(wanted);
    let name = base;
    while (this.taken.has(this.key(name))) {
      const count = (this.repeats.get(base) ?? 1) + 1;
      this.repeats.set(base, count);
      name = `${base}_${count}`;
    }
    this.taken.add(this.key(name));
    return name;
  }

  private key(name: string): string {
    return this.ignoreCase ? name.toLowerCase() : name;
  }
}

/** A user's text for a comment: quoted, on one line, and unable to end the comment or to start a directive. */
export function quoted(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[`$/\u2028\u2029]/g, escape);
}
