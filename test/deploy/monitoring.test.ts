import path from 'node:path';
import { parse } from 'yaml';
import { buildDashboard } from '../../deploy/grafana/dashboard';
import { Running } from '@samovar/testing/processes';
import { findProgram } from '@samovar/testing/programs';
import { REPOSITORY, mountsOf, read, readComposeFile } from './compose-file';

const promtool = findProgram('promtool', { debian: 'prometheus' });
const dashboard = JSON.parse(read('deploy/grafana/dashboards/samovar.json'));
const alertCases = parse(read('test/deploy/rules.test.yml')).tests.flatMap(
  (each) => each.alert_rule_test ?? [],
);
const rulesIn = (file: string) =>
  parse(read(`deploy/prometheus/${file}`)).groups.flatMap(({ rules }) => rules);

test.each([
  ['check', 'config', 'deploy/prometheus/prometheus.yml'],
  ['test', 'rules', 'test/deploy/rules.test.yml'],
])('promtool %s %s', async (...args) => {
  const { code, stdout, stderr } = await new Running(promtool.command, args, {
    cwd: REPOSITORY,
    env: promtool.env,
  }).exited;
  expect({ code, output: stdout + stderr }).toEqual({ code: 0, output: expect.stringContaining('SUCCESS') });
});

test.each(rulesIn('alerts.yml').map(({ alert }) => alert))(
  '%s has a test that fires it, and advice',
  (name) => {
    expect(alertCases.filter(({ exp_alerts }) => exp_alerts).map(({ alertname }) => alertname)).toContain(
      name,
    );
    expect(read('docs/monitoring.md')).toContain(`\`${name}\``);
  },
);

test('the dashboard’s JSON is what "node deploy/grafana/dashboard.js" writes', () => {
  expect(dashboard).toEqual(JSON.parse(JSON.stringify(buildDashboard())));
});

test('the dashboard has words for every value of each verdict', () => {
  const verdicts = rulesIn('verdicts.yml').filter(({ record }) => record.endsWith(':verdict'));
  const values = verdicts.map(({ record, expr }) => [record, new Set(expr.match(/(?<=vector\()-?\d/g))]);
  const worded = dashboard.panels
    .slice(0, 3)
    .map(({ targets, fieldConfig }) => [
      targets[0].expr,
      new Set(Object.keys(fieldConfig.defaults.mappings[0].options)),
    ]);
  expect(worded).toEqual(values);
});

test('Grafana is given the dashboard, and the data source that it names', () => {
  const { grafana, prometheus } = readComposeFile().services;
  const readInContainer = (file: string) => {
    const { source, target } = mountsOf(grafana).find(({ target }) => file.startsWith(target))!;
    return parse(read(path.join(source!, file.slice(target.length))));
  };
  const [provider] = readInContainer('/etc/grafana/provisioning/dashboards/samovar.yml').providers;
  expect(readInContainer(`${provider.options.path}/samovar.json`)).toEqual(dashboard);
  expect(readInContainer(grafana.environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH)).toEqual(dashboard);

  const [{ type, uid, url, jsonData }] = readInContainer(
    '/etc/grafana/provisioning/datasources/prometheus.yml',
  ).datasources;
  for (const { datasource } of dashboard.panels.filter(({ targets }) => targets))
    expect(datasource).toEqual({ type, uid });
  expect(prometheus.command).toContain(`--web.listen-address=${url.replace('http://prometheus', '0.0.0.0')}`);
  expect(prometheus.networks).toEqual(expect.arrayContaining(grafana.networks));
  expect(jsonData.timeInterval).toBe(parse(read('deploy/prometheus/prometheus.yml')).global.scrape_interval);
});
