// The source of dashboards/samovar.json. After an edit, run: node deploy/grafana/dashboard.js
const { writeFileSync } = require('node:fs');
const path = require('node:path');
const {
  AnnotationQueryBuilder,
  DashboardBuilder,
  RowBuilder,
} = require('@grafana/grafana-foundation-sdk/dashboard');
const { PROMETHEUS, chart, tile, verdict } = require('./panels');

const edgeRate = (metric, filter = '') =>
  `rate(samovar_${metric}{job="edge"${filter && `, ${filter}`}}[$__rate_interval])`;
const quantile = (share, by, metric) =>
  `histogram_quantile(${share}, sum by (${by}) (${edgeRate(`${metric}_bucket`)}))`;
const errorRatio = (by) =>
  `sum${by} (${edgeRate('release_responses_total', 'outcome="error"')}) / (sum${by} (${edgeRate('release_responses_total')}) > 0)`;
/** Publishes are rare, so each is shown for the five minutes after it. */
const meanOfRare = (metric) =>
  `sum(increase(samovar_${metric}_sum[5m])) / (sum(increase(samovar_${metric}_count[5m])) > 0)`;

const ERROR_COLORS = ['green', [0.001, 'orange'], [0.01, 'red']];

const ANSWERS = [
  verdict(
    'Is the site healthy?',
    'Not if no edge has a release, or over 1% of the last minute’s requests failed.',
    'samovar:health:verdict',
    {
      0: ['Yes', 'green'],
      1: ['Yes, but an alert is firing', 'orange'],
      2: ['No: requests are failing', 'red'],
      3: ['No: no edge is serving', 'red'],
    },
  ),
  verdict(
    'Did the last publish reach everyone?',
    '"samovar status" names each edge, and gives the reason for a refusal.',
    'samovar:reach:verdict',
    {
      0: ['Yes', 'green'],
      1: ['No: an edge is without it', 'orange'],
      2: ['No: it was refused', 'red'],
      '-1': ['Cannot tell', 'gray'],
    },
  ),
  verdict(
    'Did it make things worse?',
    'The latest release, or the canary, against the one before it. Each needs 20 requests in the last hour.',
    'samovar:regression:verdict',
    {
      0: ['No', 'green'],
      1: ['Yes: it is slower', 'orange'],
      2: ['Yes: more errors', 'red'],
      '-1': ['Cannot tell yet', 'gray'],
      '-2': ['No change in the last hour', 'gray'],
    },
  ),

  tile(
    'Requests',
    'On all edges.',
    { requests: `sum(${edgeRate('release_responses_total')})` },
    { unit: 'reqps' },
  ),
  tile(
    'Failing',
    'The share of responses with a status of 500 or more.',
    { failing: errorRatio('') },
    { unit: 'percentunit', colors: ERROR_COLORS },
  ),
  tile('Edges with it', 'Of the edges that staging has heard from lately.', {
    'up to date': 'sum(samovar_edges{health="healthy"})',
    all: 'sum(samovar_edges)',
  }).textMode('value_and_name'),
  tile('Release', 'What staging has committed.', {
    '{{role}} {{release}}': 'samovar_release_info{job="staging"}',
  }).textMode('name'),
  tile(
    'Failing, by release',
    'Over the last hour.',
    { '{{side}}': 'samovar:side_errors:ratio1h' },
    { unit: 'percentunit', colors: ERROR_COLORS },
  ).textMode('value_and_name'),
  tile(
    '95th percentile, by release',
    'Over the last hour.',
    { '{{side}}': 'samovar:side_response_seconds:p95_1h' },
    { unit: 's' },
  ).textMode('value_and_name'),

  chart(
    'Responses',
    'Counted at the balancer, so this includes what no edge answered.',
    {
      '{{code}}':
        'sum by (code) (rate(haproxy_frontend_http_responses_total{proxy="visitors"}[$__rate_interval])) > 0',
    },
    { unit: 'reqps' },
  ),
  chart('Edges by release', 'A publish shows as one line falling while another rises.', {
    '{{release}} {{role}}': 'count by (release, role) (samovar_release_info{job="edge"})',
  }).decimals(0),
  chart(
    'Failing, by release',
    'The share of responses with a status of 500 or more.',
    { '{{release}}': errorRatio(' by (release)') },
    { unit: 'percentunit' },
  ),

  chart(
    'Response time',
    'Measured on the edges.',
    {
      median: quantile(0.5, 'le', 'release_response_seconds'),
      '95%': quantile(0.95, 'le', 'release_response_seconds'),
      '99%': quantile(0.99, 'le', 'release_response_seconds'),
    },
    { unit: 's' },
  ),
  chart(
    'Lag of each edge',
    'For how long it has been without the latest release, as staging sees it.',
    { '{{edge}}': 'samovar_edge_lag_seconds' },
    { unit: 's' },
  ),
  chart(
    '95th percentile, by release',
    'Measured on the edges.',
    { '{{release}}': quantile(0.95, 'release, le', 'release_response_seconds') },
    { unit: 's' },
  ),
];

const TEMPLATES = [
  chart(
    'Busiest',
    'Requests for the top ten.',
    { '{{template}}': `topk(10, sum by (template) (${edgeRate('requests_total')}))` },
    { unit: 'reqps' },
  ),
  chart(
    'Slowest',
    'The 95th percentile of the top ten.',
    { '{{template}}': `topk(10, ${quantile(0.95, 'template, le', 'request_duration_seconds')} > 0)` },
    { unit: 's' },
  ),
  chart(
    'Heaviest',
    'Bytes sent by the top ten.',
    { '{{template}}': `topk(10, sum by (template) (${edgeRate('response_bytes_total')}))` },
    { unit: 'Bps' },
  ),
  chart(
    'Faults',
    'The console’s log has the Tea stack of each.',
    { '{{template}}': `topk(10, sum by (template) (${edgeRate('faults_total')}))` },
    { unit: 'reqps', span: 6 },
  ),
  chart(
    'Blocked values',
    'Values that escaping would not print, such as a javascript: URL. The log names each place.',
    { '{{template}}': `topk(10, sum by (template) (${edgeRate('blocked_values_total')}))` },
    { unit: 'ops', span: 6 },
  ),
  chart(
    'Limits breached',
    'Pages that a limit stopped.',
    { '{{limit}}': `sum by (limit) (${edgeRate('limit_breaches_total')})` },
    { unit: 'reqps', span: 6 },
  ),
  chart(
    'Refused or cut short',
    'Requests that gave way to the others, and workers that were replaced. The runbook explains each reason.',
    {
      '{{reason}}': `sum by (reason) (${edgeRate('requests_refused_total')})`,
      'worker replaced': `sum(${edgeRate('worker_restarts_total')})`,
    },
    { unit: 'reqps', span: 6 },
  ),
];

const PUBLISHING = [
  chart('Publishes', 'With promotions and rollbacks, in the five minutes before.', {
    '{{result}}': 'round(sum by (result) (increase(samovar_publishes_total[5m]))) > 0',
  }).decimals(0),
  chart(
    'Time to publish',
    'The mean of the five minutes before.',
    {
      compile: meanOfRare('compile_duration_seconds'),
      propagation: meanOfRare('propagation_duration_seconds'),
    },
    { unit: 's' },
  ),
  chart('Compile queue', 'Jobs that are not finished.', { '{{state}}': 'samovar_queue_jobs' }).decimals(0),
];

const PROCESSES = [
  chart(
    'Cut off from Redis',
    'Edges go on serving, but sessions and publishing stop.',
    { '{{job}}': 'sum by (job) (1 - samovar_redis_connected)' },
    { span: 12 },
  ).decimals(0),
  chart(
    'Redis’s memory',
    'At its limit, Redis refuses new releases and sessions.',
    { '{{kind}}': 'max by (kind) (samovar_redis_memory_bytes)' },
    { unit: 'bytes', span: 12 },
  ),
  chart(
    'CPU',
    'A worker can use about one core, which is 100%.',
    { '{{job}} {{instance}}': 'rate(samovar_process_cpu_seconds_total[$__rate_interval])' },
    { unit: 'percentunit' },
  ),
  chart(
    'Memory',
    'Resident, with all workers.',
    { '{{job}} {{instance}}': 'samovar_process_resident_memory_bytes' },
    { unit: 'bytes' },
  ),
  chart(
    'Event loop delay',
    'The 99th percentile. Every request on that worker waits this long.',
    { '{{job}} {{instance}}': 'samovar_nodejs_eventloop_lag_p99_seconds' },
    { unit: 's' },
  ),
];

const marks = (name, color, expr, title) =>
  new AnnotationQueryBuilder()
    .name(name)
    .datasource(PROMETHEUS)
    .enable(true)
    .iconColor(color)
    .expr(expr)
    .step('10s')
    .titleFormat(title);

function buildDashboard() {
  const dashboard = new DashboardBuilder('Samovar')
    .uid('samovar')
    .tags(['samovar'])
    .time({ from: 'now-30m', to: 'now' })
    .refresh('5s')
    .tooltip(1)
    .annotation(
      marks(
        'Publishes',
        'blue',
        'samovar_release_info{job="staging"} and on (instance) changes(samovar_release_sequence{job="staging"}[15s]) > 0',
        '{{role}} {{release}}',
      ),
    )
    .annotation(
      marks('Alerts', 'red', 'ALERTS{alertname=~"Samovar.+", alertstate="firing"}', '{{alertname}}'),
    );

  // The answers have no heading: they are three columns, each with its evidence below it.
  const rows = [
    [null, ANSWERS],
    ['Templates', TEMPLATES],
    ['Publishing', PUBLISHING],
    ['Processes', PROCESSES],
  ];
  let id = 0;
  for (const [heading, panels] of rows) {
    if (heading) dashboard.withRow(new RowBuilder(heading).id(++id));
    for (const panel of panels) dashboard.withPanel(panel.id(++id));
  }
  return dashboard.build();
}

if (require.main === module) {
  writeFileSync(
    path.join(__dirname, 'dashboards/samovar.json'),
    `${JSON.stringify(buildDashboard(), null, 2)}\n`,
  );
}

module.exports = { buildDashboard };
