// The few kinds of panel that the dashboard is made of.
const {
  ReduceDataOptionsBuilder,
  VizLegendOptionsBuilder,
  VizTooltipOptionsBuilder,
} = require('@grafana/grafana-foundation-sdk/common');
const { FieldColorBuilder, ThresholdsConfigBuilder } = require('@grafana/grafana-foundation-sdk/dashboard');
const { DataqueryBuilder } = require('@grafana/grafana-foundation-sdk/prometheus');
const stat = require('@grafana/grafana-foundation-sdk/stat');
const timeseries = require('@grafana/grafana-foundation-sdk/timeseries');

const PROMETHEUS = { type: 'prometheus', uid: 'prometheus' };

/** `queries` maps each legend to its PromQL. */
function targetsOf(queries) {
  return Object.entries(queries).map(([legend, expr], index) =>
    new DataqueryBuilder().refId('ABCDEFGH'[index]).expr(expr).legendFormat(legend),
  );
}

/** `colors` is the first colour, then `[from, colour]` for each step up. */
function thresholdsOf([first, ...steps]) {
  return new ThresholdsConfigBuilder()
    .mode('absolute')
    .steps([{ value: null, color: first }, ...steps.map(([value, color]) => ({ value, color }))]);
}

/** A value as it is now. */
function tile(title, description, queries, { unit = 'short', colors = ['text'], span = 4 } = {}) {
  return new stat.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(PROMETHEUS)
    .targets(targetsOf(queries).map((target) => target.instant()))
    .reduceOptions(new ReduceDataOptionsBuilder().calcs(['lastNotNull']))
    .unit(unit)
    .noValue('–')
    .colorScheme(new FieldColorBuilder().mode('thresholds'))
    .thresholds(thresholdsOf(colors))
    .graphMode('none')
    .span(span)
    .height(3);
}

/** A question, answered in words and colour. `answers` maps each value of the query to `[text, colour]`. */
function verdict(question, description, query, answers) {
  const options = Object.fromEntries(
    Object.entries(answers).map(([value, [text, color]], index) => [value, { text, color, index }]),
  );
  return tile(question, description, { [question]: query }, { colors: ['gray'], span: 8 })
    .mappings([{ type: 'value', options }])
    .colorMode('background')
    .textMode('value')
    .height(4);
}

/** Values over time. */
function chart(title, description, queries, { unit = 'short', span = 8 } = {}) {
  return new timeseries.PanelBuilder()
    .title(title)
    .description(description)
    .datasource(PROMETHEUS)
    .targets(targetsOf(queries).map((target) => target.range()))
    .unit(unit)
    .min(0)
    .fillOpacity(10)
    .legend(new VizLegendOptionsBuilder().showLegend(true).displayMode('list').placement('bottom'))
    .tooltip(new VizTooltipOptionsBuilder().mode('multi').sort('desc'))
    .span(span)
    .height(7);
}

module.exports = { PROMETHEUS, chart, tile, verdict };
