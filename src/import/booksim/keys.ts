// The keys of BookSim 2: the defaults of those that we read, and why we pass over the rest.

export const DEFAULTS = {
  topology: 'torus',
  k: '8',
  n: '2',
  xr: '1',
  network_file: '',
  use_noc_latency: '1',
  link_failures: '0',
  subnets: '1',
  routing_function: 'none',
  router: 'iq',
  num_vcs: '16',
  vc_buf_size: '8',
  buf_size: '-1',
  buffer_policy: 'private',
  speculative: '0',
  routing_delay: '1',
  vc_alloc_delay: '1',
  sw_alloc_delay: '1',
  st_prepare_delay: '0',
  st_final_delay: '1',
  classes: '1',
  traffic: 'uniform',
  packet_size: '1',
  packet_size_rate: '1',
  injection_rate: '0.1',
  injection_rate_uses_flits: '0',
  injection_process: 'bernoulli',
  burst_alpha: '0.5',
  burst_beta: '0.5',
  burst_r1: '-1',
  use_read_write: '0',
  write_fraction: '0.5',
  read_request_size: '1',
  write_request_size: '1',
  read_reply_size: '1',
  write_reply_size: '1',
  sim_type: 'latency',
  max_outstanding_requests: '0',
} as const;

export type Key = keyof typeof DEFAULTS;

const words = (text: string): string[] => text.trim().split(/\s+/);
const MESSAGES = ['read_request', 'write_request', 'read_reply', 'write_reply'];

/** Each reason follows the word "Ignored". */
export const IGNORED: readonly (readonly [reason: string, keys: readonly string[]])[] = [
  [
    'as our router has no such choice',
    words(`vc_allocator sw_allocator spec_sw_allocator arb_type alloc_iters priority class_priority credit_delay
      output_delay input_speedup output_speedup internal_speedup output_buffer_size noq vct wait_for_tail_credit
      hold_switch_for_packet spec_check_elig spec_check_cred spec_mask_by_reqs vc_busy_when_full vc_prioritize_empty
      vc_priority_donation vc_shuffle_requests private_bufs private_buf_size private_buf_start_vc private_buf_end_vc
      max_held_slots feedback_aging_scale feedback_offset`),
  ],
  [
    'as we assign virtual channels ourselves, in one network',
    MESSAGES.flatMap((message) => [`${message}_begin_vc`, `${message}_end_vc`, `${message}_subnet`]),
  ],
  [
    'as a run or a sweep has its own length, seed and reports',
    words(`sim_type sim_count warmup_periods sample_period max_samples batch_size batch_count measure_stats pair_stats
      latency_thres warmup_thres acc_warmup_thres stopping_thres acc_stopping_thres include_queuing seed perm_seed
      print_activity print_csv_results deadlock_warn_timeout viewer_trace watch_file watch_flits watch_packets
      watch_transactions watch_out stats_out injected_flits_out received_flits_out stored_flits_out sent_flits_out
      outstanding_credits_out ejected_flits_out active_packets_out used_credits_out free_credits_out max_credits_out
      sent_packets_out`),
  ],
  ['as Garland has no power model', words('sim_power power_output_file tech_file channel_width channel_sweep')],
  [
    'as this network and its traffic do not use them',
    [...Object.keys(DEFAULTS), ...words('c x y yr in_ports out_ports channel_file fail_seed')],
  ],
];

export const ALL_KEYS: ReadonlySet<string> = new Set(IGNORED.flatMap(([, keys]) => keys));
