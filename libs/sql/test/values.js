/** Each row is a name, a column's type, a value to store, what is read back, and optionally the stored text. */
exports.rows = () => {
  const evening = new Date(2030, 2, 1, 21, 30);
  const inYear = (year) => new Date(new Date(2001, 0, 1).setFullYear(year));
  const awkward = ['a,b', '"', '\\', '{}', 'NULL', '', ' 茶 🍵 ', null];
  const bytes = Buffer.from([0, 92, 255]);
  return [
    ['an evening into timestamp', 'timestamp', evening, evening, '2030-03-01 21:30:00'],
    ['an evening into date', 'date', evening, new Date(2030, 2, 1), '2030-03-01'],
    ['an evening into timestamptz', 'timestamptz', evening, evening],
    ['a Date into jsonb', 'jsonb', evening, evening.toISOString()],
    ['the year 0001 into date', 'date', inYear(1), inYear(1), '0001-01-01'],
    ['the year 0001 into timestamp', 'timestamp', inYear(1), inYear(1), '0001-01-01 00:00:00'],
    ['the year 0001 into timestamptz', 'timestamptz', inYear(1), inYear(1)],
    ['a year before Christ', 'date', inYear(-43), inYear(-43), '0044-01-01 BC'],
    ['a year of five digits', 'timestamp', inYear(12345), inYear(12345), '12345-01-01 00:00:00'],
    ['infinity', 'timestamp', 'infinity', Infinity],
    ['dates', 'date[]', [evening, null], [new Date(2030, 2, 1), null], '{2030-03-01,NULL}'],
    ['timestamps', 'timestamp[]', [evening], [evening]],
    ['an array into jsonb', 'jsonb', [1, 'a', { b: [] }], [1, 'a', { b: [] }]],
    ['an empty array into jsonb', 'jsonb', [], [], '[]'],
    ['an array into json', 'json', [[1], []], [[1], []]],
    ['an array into a domain of jsonb', 'document', ['a'], ['a']],
    ['JSON text into jsonb', 'jsonb', '{"a":1}', { a: 1 }],
    ['objects into jsonb[]', 'jsonb[]', [{ a: '"' }], [{ a: '"' }]],
    ['numeric[]', 'numeric[]', ['0.12345678901234567890123', 2], ['0.12345678901234567890123', '2']],
    ['bigint[][]', 'bigint[]', [[2n ** 62n], [null]], [[2n ** 62n], [null]]],
    ['awkward text[]', 'text[]', awkward, awkward],
    ['an empty integer[]', 'integer[]', [], []],
    ['boolean[]', 'boolean[]', [true, false], [true, false]],
    ['reals', 'float8[]', [0.1, NaN, -Infinity], [0.1, NaN, -Infinity]],
    ['an array of a domain', 'amount[]', [1, 2], [1, 2]],
    ['an enum', 'leaf', 'green', 'green'],
    ['an enum array', 'leaf[]', ['green', 'pu erh'], ['green', 'pu erh']],
    ['bytes', 'bytea', new Uint8Array(bytes), bytes],
    ['bytea[]', 'bytea[]', [bytes], [bytes]],
    ['a number into text', 'text', 5, '5'],
    ['a time', 'time', '21:30', '21:30:00'],
  ];
};

/** Each row is a name, a question for the database, and its answer. */
exports.questions = [
  [
    'ANY of an enum',
    (sql) => sql.first`SELECT 'green'::leaf = ANY(${['green', 'black']}) AS is`,
    { is: true },
  ],
  [
    'an interval',
    async (sql) => {
      const { span } = await sql.first`SELECT '1 day 02:30'::interval AS span`;
      const { same } = await sql.first`SELECT ${span} = '1 day 02:30'::interval AS same`;
      return [span.days, span.hours, String(span), same];
    },
    [1, 2, '1 day 02:30:00', true],
  ],
  [
    'a column named __proto__',
    async (sql) => Object.keys(await sql.first`SELECT 1 AS __proto__`),
    ['__proto__'],
  ],
];
