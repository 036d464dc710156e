// What the peers' templates call to format a value. The Intl objects are made once.
const dates = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
  timeZone: 'Europe/Berlin',
});
const numbers = new Intl.NumberFormat('en-US');

module.exports = {
  moment: dates.format,
  grouped: numbers.format,
  query: encodeURIComponent,
  fixed: (number) => number.toFixed(1),
  parity: (number) => (number % 2 === 0 ? 'even' : 'odd'),
};
