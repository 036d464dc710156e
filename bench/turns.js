// A shared machine's speed drifts within seconds, so rivals take short turns, and are compared round by round.
const { median } = require('./report');

/** Gives each rival's rate in each round. `rivals` maps a name to a function that takes one turn. */
async function takeTurns(rivals, { rounds, warmUps }) {
  const names = Object.keys(rivals);
  const rates = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = -warmUps; round < rounds; round++) {
    // The order alternates, so that no rival always inherits the same one's garbage.
    for (const name of round % 2 === 0 ? names : names.toReversed()) {
      const measured = await rivals[name]();
      if (round >= 0) rates[name].push(measured);
    }
  }
  return rates;
}

/** The median of the ratios of two rivals' rates in the same round. */
const pairedRatio = (ours, theirs) => median(ours.map((rate, round) => rate / theirs[round]));

const times = (ratio) => `${ratio.toFixed(2)}×`;

module.exports = { pairedRatio, takeTurns, times };
